// Small entry programs over real packages. Each prints once, on its last line.

/** A row is `import clause :: statements… :: what to print`. */
function usesOf(group, specifier, table, extension = 'mjs') {
  return table
    .trim()
    .split('\n')
    .map((row, index) => {
      const [clause, ...statements] = row.split(' :: ');
      const printed = statements.pop();
      const load =
        extension === 'cjs'
          ? `const ${clause} = require('${specifier}');`
          : `import ${clause} from '${specifier}';`;
      const code = [load, ...statements, `console.log(${printed});\n`].join('\n');
      return {
        group,
        name: `${specifier.replace('../../', '')} ${extension} #${index + 1}`,
        extension,
        code,
      };
    });
}

// Packages do not export their TypeScript source. Entries lie two folders below node_modules.
const sourceUsesOf = (group, path, table) => usesOf(group, `../../${group}/${path}`, table, 'mts');

export const uses = [
  usesOf(
    'd3',
    'd3-time',
    `
{ utcDay } :: utcDay.count(new Date(0), new Date(1e9))
{ utcMonth } :: utcMonth.every(3).range(new Date(0), new Date(3e10))
{ utcMonday } :: utcMonday.floor(new Date(1e12))`,
  ),
  usesOf(
    'date-fns',
    'date-fns/fp',
    `
{ addYears } :: [new Date(2020, 1, 29)].map(addYears(1))[0].getDate()
{ differenceInHours } :: differenceInHours(0)(1e8)`,
  ),
  usesOf(
    'date-fns',
    'date-fns/locale/de',
    `
{ de } :: import { format } from 'date-fns/format'; :: format(new Date(2020, 2, 1), 'PPPP', { locale: de })`,
  ),
  usesOf(
    'three',
    'three/src/math/Triangle.js',
    `
{ Triangle } :: const t = new Triangle(); :: t.b.set(2, 0, 0); :: t.c.set(0, 3, 0); :: t.getArea()`,
  ),
  usesOf(
    'ramda',
    'ramda',
    `
R :: R.zipObj(['a', 'b'], R.range(1, 3))
{ tryCatch, always } :: tryCatch(JSON.parse, always('bad'))('{')`,
    'cjs',
  ),
  usesOf(
    'ajv',
    'ajv',
    `
Ajv :: new Ajv().validate({ enum: [{ a: 1 }] }, { a: 1 })
Ajv :: const ajv = new Ajv(); :: ajv.validate({ type: 'string', maxLength: 1 }, 'ab'); :: ajv.errorsText()`,
    'cjs',
  ),
  usesOf(
    'js-tokens',
    'js-tokens',
    `
jsTokens :: Array.from(jsTokens('a = /b/ / 2'), (t) => t.type)
jsTokens :: [...jsTokens('<a b="c" />', { jsx: true })].length`,
  ),
  usesOf(
    'ignore',
    'ignore',
    `
ignore :: ignore().add(['*.log', '!keep.log']).filter(['a.log', 'keep.log'])
ignore :: ignore({ ignorecase: false }).add('dist/').ignores('Dist/a.js')`,
  ),
  usesOf(
    'picocolors',
    'picocolors',
    `
{ createColors } :: JSON.stringify(createColors(true).red('a'))
colors :: colors.createColors(false).bold('a')`,
    'cjs',
  ),
  usesOf(
    'lodash-es',
    'lodash-es',
    `
{ groupBy } :: groupBy([6.1, 4.2, 6.3], Math.floor)
{ cloneDeep } :: const a = { b: [new Map([[1, 2]])] }; :: const c = cloneDeep(a); :: c, c.b === a.b
{ merge } :: merge({ a: [{ b: 2 }] }, { a: [{ c: 3 }] })
{ get, set } :: const o = {}; :: set(o, 'a[0].b', 4); :: get(o, ['a', 0, 'b'])
{ camelCase, kebabCase } :: camelCase('Foo Bar'), kebabCase('déjàVu')
{ orderBy } :: orderBy([{ n: 2 }, { n: 5 }], ['n'], ['desc'])
{ isEqual } :: isEqual({ a: [new Set([1])] }, { a: [new Set([1])] })
{ memoize } :: let calls = 0; :: const f = memoize((n) => n + calls++); :: f(1), f(1), calls
{ curry } :: curry((a, b, c) => a + b * c)(1)(2, 3)
{ template } :: template('hi <%= user %>')({ user: 'Ann' })
{ uniqBy } :: uniqBy([{ x: 1 }, { x: 1 }, { x: 2 }], 'x')
{ debounce } :: let n = 0; :: const f = debounce(() => n++, 5); :: f(); f(); f.flush(); :: n
* as _ :: _.zip(_.range(3), _.times(3, String))
{ omit, pick } :: omit({ a: 1, b: 2 }, 'a'), pick({ a: 1, b: 2 }, ['a'])
_ :: _([1, 2, 3]).map((n) => n * 2).filter((n) => n > 2).value()`,
  ),
  usesOf(
    'date-fns',
    'date-fns',
    `
{ format } :: format(new Date(2020, 0, 5), 'EEEE, do MMMM yyyy')
{ parseISO } :: parseISO('2021-03-04T05:06:07Z').getTime()
{ differenceInDays } :: differenceInDays(new Date(2020, 5, 1), new Date(2020, 0, 1))
{ formatDistance } :: formatDistance(0, 9e8, { addSuffix: true })
{ parse } :: parse('02/11/2014', 'MM/dd/yyyy', new Date(0)).getMonth()
{ eachDayOfInterval } :: eachDayOfInterval({ start: 0, end: 4e8 }).length
{ startOfWeek, setDefaultOptions } :: setDefaultOptions({ weekStartsOn: 1 }); :: \
startOfWeek(new Date(2020, 0, 5)).getDate()
{ intervalToDuration, formatDuration } :: formatDuration(intervalToDuration({ start: 0, end: 1e8 }))
{ isValid } :: isValid(new Date(NaN)), isValid(0)
{ add, getISOWeek } :: getISOWeek(add(new Date(2020, 0, 31), { months: 1, days: 3 }))
* as dates :: dates.isLeapYear(new Date(2000, 1, 1))
{ compareAsc } :: [3e9, 1e9, 2e9].sort(compareAsc)`,
  ),
  usesOf(
    'ramda',
    'ramda',
    `
* as R :: R.filter(R.propEq(1, 'a'), [{ a: 1 }, { a: 2 }])
{ lensPath, over, inc } :: over(lensPath(['a', 0]), inc, { a: [1] })
{ transduce, map, flip, append } :: transduce(map((x) => x + 1), flip(append), [], [1, 2])
{ equals } :: equals({ a: [1] }, { a: [1] })
{ cond, T, always, lt } :: cond([[lt(3), always('big')], [T, always('small')]])(5)
{ groupBy } :: groupBy((s) => s[0], ['ab', 'ac', 'b'])
{ mergeDeepRight } :: mergeDeepRight({ a: { b: 1 } }, { a: { c: 2 } })
{ sortWith, descend, prop } :: sortWith([descend(prop('n'))], [{ n: 1 }, { n: 3 }])
{ subtract, __ } :: subtract(__, 2)(9)
{ uniq } :: uniq([1, '1', 1, [2], [2]])
{ evolve, toUpper } :: evolve({ s: toUpper }, { s: 'a', n: 1 })
{ converge, divide, sum, length } :: converge(divide, [sum, length])([1, 2, 6])
{ toString } :: toString({ b: [1, 'x'], a: null })
{ compose, take, reverse } :: compose(take(2), reverse)('abcd')`,
  ),
  usesOf(
    'three',
    'three',
    `
{ Matrix4 } :: new Matrix4().makeRotationX(1).invert().determinant()
{ Quaternion, Euler } :: new Quaternion().setFromEuler(new Euler(1, 0, 1)).toArray()
{ Color } :: new Color('tomato').offsetHSL(0.1, 0, 0).getHexString()
{ Ray, Sphere, Vector3 } :: new Ray().intersectsSphere(new Sphere(new Vector3(0, 0, -4), 1))
{ Object3D, Vector3 } :: const a = new Object3D(), b = new Object3D(); :: a.add(b); :: \
a.position.x = 2; :: b.getWorldPosition(new Vector3()).x
{ BoxGeometry } :: new BoxGeometry(1, 2, 3).getAttribute('position').count
{ PerspectiveCamera } :: new PerspectiveCamera(60, 2).projectionMatrix.elements[0]
{ MathUtils } :: MathUtils.clamp(MathUtils.lerp(0, 10, 0.7), 0, 5)
{ CatmullRomCurve3, Vector3 } :: \
new CatmullRomCurve3([new Vector3(), new Vector3(1, 2, 0), new Vector3(3, 0, 0)]).getLength()
* as THREE :: new THREE.Vector2(3, 4).normalize().angle()
{ EventDispatcher } :: const d = new EventDispatcher(); :: let n = 0; :: \
d.addEventListener('x', (e) => (n = e.n)); :: d.dispatchEvent({ type: 'x', n: 4 }); :: n
{ Mesh, SphereGeometry, Raycaster, Vector3 } :: \
new Raycaster(new Vector3(0.1, 0.1, 5), new Vector3(0, 0, \
-1)).intersectObject(new Mesh(new SphereGeometry()))[0].distance`,
  ),
  usesOf(
    'd3',
    'd3-scale',
    `
{ scaleLog } :: scaleLog([1, 1000], [0, 3]).ticks(3)
{ scaleBand } :: scaleBand(['a', 'b'], [0, 100]).padding(0.1).bandwidth()
{ scaleOrdinal } :: const s = scaleOrdinal(['x', 'y']); :: s(5), s(6), s(5)
{ scaleUtc } :: scaleUtc([0, 864e5], [0, 1]).ticks(3)
{ scaleLinear } :: scaleLinear([0, 1], ['red', 'blue'])(0.5)
{ scaleQuantile } :: scaleQuantile([1, 2, 5, 9], ['a', 'b']).quantiles()
{ scaleSqrt } :: scaleSqrt([0, 97], [0, 10]).nice().invert(5)`,
  ),
  usesOf(
    'd3',
    'd3-array',
    `
{ rollup } :: rollup(['a', 'bb', 'c'], (v) => v.length, (s) => s.length)
{ bin } :: bin().thresholds(2)([1, 2, 8, 9]).map((b) => b.length)
{ median, extent } :: median([4, 1, 9, 3]), extent([4, 1, 9])
{ bisector } :: bisector((d) => d.x).left([{ x: 1 }, { x: 4 }], 3)
{ fsum } :: fsum([0.1, 0.2, 0.3])`,
  ),
  usesOf(
    'd3',
    'd3-format',
    `
{ format } :: format('$,.2f')(12345.678)
{ formatPrefix } :: formatPrefix(',.1', 1e6)(4200000)`,
  ),
  usesOf(
    'd3',
    'd3-color',
    `
{ hsl } :: hsl('steelblue').darker().formatHex()
{ lab } :: String(lab('#f80').brighter(0.5))`,
  ),
  usesOf(
    'd3',
    'd3-interpolate',
    `
{ interpolate } :: interpolate({ a: [0, '1px'] }, { a: [4, '9px'] })(0.25)
{ interpolateHcl, quantize } :: quantize(interpolateHcl('red', 'green'), 3)`,
  ),
  usesOf(
    'd3',
    'd3-time-format',
    `
{ utcFormat } :: utcFormat('%a %d %B %Y')(new Date(1e12))
{ utcParse } :: utcParse('%Y-%j')('2020-060')`,
  ),
  usesOf(
    'diff',
    'diff',
    String.raw`
{ diffWords } :: diffWords('the red fox', 'the blue fox')
{ diffLines } :: diffLines('a\nb\n', 'a\n b\nc\n', { ignoreWhitespace: true })
{ diffJson } :: diffJson({ a: 1, b: 2 }, { b: 3, a: 1 }).length
{ diffArrays } :: diffArrays([1, 2], [2, 3], { comparator: (a, b) => a === b })
{ createPatch } :: createPatch('f', 'a\n', 'b\n')
{ createPatch, applyPatch } :: applyPatch('a\n', createPatch('f', 'a\n', 'b\n'))
{ parsePatch } :: parsePatch('--- a\n+++ b\n@@ -1 +1 @@\n-x\n+y\n')[0].hunks
{ structuredPatch, reversePatch } :: reversePatch(structuredPatch('a', 'b', 'x\n', 'y\n')).hunks
{ diffChars, convertChangesToXML } :: convertChangesToXML(diffChars('a<b', 'A>b', { ignoreCase: true }))
* as Diff :: Diff.diffCss('a { b: c }', 'a { b: d }').length
{ diffSentences } :: diffSentences('One. Two.', 'One. Three.').map((c) => c.value)`,
  ),
  usesOf(
    'valibot',
    'valibot',
    `
* as v :: v.parse(v.pipe(v.string(), v.trim(), v.toUpperCase()), ' a ')
* as v :: v.safeParse(v.pipe(v.string(), v.email()), 'no').issues[0].message
{ is, array, number } :: is(array(number()), [1, '2'])
* as v :: v.parse(v.object({ n: v.optional(v.number(), 4) }), {})
* as v :: v.is(v.union([v.literal('a'), v.null()]), null)
* as v :: v.flatten(v.safeParse(v.object({ a: v.boolean() }), { a: 1 }).issues)
* as v :: v.parse(v.fallback(v.picklist(['a', 'b']), 'a'), 'z')
* as v :: const tree = v.object({ kids: v.array(v.lazy(() => tree)) }); :: v.is(tree, { kids: [{ kids: [] }] })
* as v :: await v.parseAsync(v.pipeAsync(v.number(), v.transformAsync(async (n) => n * 2)), 4)
* as v :: let message; :: \
try { v.parse(v.tuple([v.date()]), [1]); } catch (error) { message = error.message; } :: message
* as v :: v.setGlobalMessage('bad'); :: v.safeParse(v.number(), '').issues[0].message
* as v :: v.parse(v.record(v.string(), v.pipe(v.number(), v.minValue(1))), { a: 2 })`,
  ),
  usesOf(
    'immer',
    'immer',
    `
{ produce } :: produce([{ done: false }], (d) => { d[0].done = true; d.push({}); })
{ produce } :: const add = produce((d, n) => { d.n += n; }); :: add({ n: 1 }, 2)
{ produce, enableMapSet } :: enableMapSet(); :: produce(new Map(), (d) => { d.set(1, 2); })
{ produceWithPatches, enablePatches } :: enablePatches(); :: produceWithPatches({ a: 1 }, (d) => { delete d.a; })
{ createDraft, finishDraft } :: const d = createDraft({ a: [1] }); :: d.a.pop(); :: finishDraft(d)
{ produce, setAutoFreeze } :: setAutoFreeze(false); :: Object.isFrozen(produce({}, (d) => { d.a = 1; }))
{ freeze } :: Object.isFrozen(freeze({ a: {} }, true).a)
{ produce, immerable } :: class P { [immerable] = true; x = 1; } :: produce(new P(), (d) => { d.x++; }).x
{ createDraft, current, original } :: const d = createDraft({ n: 1 }); :: d.n++; :: current(d), original(d)`,
  ),
  sourceUsesOf(
    'immer/src',
    'immer.ts',
    `
{ produce } :: const base: { n: number[] } = { n: [1] }; :: produce(base, (d) => { d.n.push(2); })
{ produce } :: const base = { a: {}, b: 1 }; :: produce(base, (d) => { d.b = 2; }).a === base.a
{ applyPatches, enablePatches } :: enablePatches(); :: \
applyPatches({ a: 1 }, [{ op: 'replace', path: ['a'], value: 2 }])
{ produce, enableMapSet } :: enableMapSet(); :: produce(new Set<number>([1]), (d) => { d.add(2); })
{ isDraft, isDraftable } :: isDraft({}), isDraftable([])
{ Immer } :: new Immer({ autoFreeze: false }).produce({ a: 1 }, (d) => { d.a--; })
{ produce, nothing } :: [1, 2].map((n) => produce({ n } as object | undefined, () => (n > 1 ? nothing : undefined)))
{ produce, type Draft } :: const sort = (d: Draft<number[]>) => { d.sort(); }; :: produce([3, 1, 2], sort)
{ produceWithPatches, enablePatches } :: enablePatches(); :: produceWithPatches([1, 2], (d) => { d.shift(); })[2]`,
  ),
  sourceUsesOf(
    'ajv/lib',
    'compile/rules.ts',
    `
{ getRules, isJSONType } :: getRules().rules.map((group) => group.type), isJSONType('integer')`,
  ),
  sourceUsesOf(
    'ajv/lib',
    'compile/codegen/scope.ts',
    `
{ Scope } :: const scope = new Scope(); :: scope.name('a'); :: String(scope.name('a'))`,
  ),
  sourceUsesOf(
    'ajv/lib',
    'runtime/ucs2length.ts',
    `
length :: length('a😀b')`,
  ),
  sourceUsesOf(
    'ajv/lib',
    'compile/codegen/index.ts',
    `
{ _, Name } :: String(_\`\${new Name('x')} + \${'y'}\`)
{ CodeGen, ValueScope } :: const gen = new CodeGen(new ValueScope({ scope: {} })); :: \
gen.return(gen.const('n', 1)); :: gen.toString()
{ getProperty } :: String(getProperty('a-b')), String(getProperty('ab'))`,
  ),
  sourceUsesOf(
    'ajv/lib',
    'compile/util.ts',
    `
{ escapeJsonPointer, toHash } :: escapeJsonPointer('a/b~'), toHash(['x'])`,
  ),
  sourceUsesOf(
    'ajv/lib',
    'runtime/timestamp.ts',
    `
isTimestamp :: isTimestamp('2020-02-29T10:00:00Z', false), isTimestamp('2021-02-29', true)`,
  ),
  sourceUsesOf(
    'ajv/lib',
    'runtime/parseJson.ts',
    `
{ parseJsonNumber } :: parseJsonNumber('[-12.5e1]', 1), parseJsonNumber.position`,
  ),
  usesOf(
    'semver',
    'semver',
    `
semver :: semver.satisfies('1.2.3', '^1.0.0 || 3.x')
semver :: semver.inc('1.2.3', 'prerelease', 'beta')
{ gt } :: gt('1.10.0', '1.9.0')
{ coerce } :: coerce('v2.4 final').version
* as semver :: semver.maxSatisfying(['1.0.0', '1.4.0', '2.0.0'], '~1')
semver :: new semver.Range('1.2 - 2').range
semver :: semver.valid('a.b.c'), semver.clean(' =v1.2.3 ')`,
  ),
  usesOf(
    'semver',
    'semver',
    `
semver :: semver.sort(['2.0.0', '1.0.0-rc.1', '1.0.0'])
{ subset } :: subset('^1.2.0', '>=1')
{ minVersion } :: String(minVersion('>1.2.3'))
{ diff } :: diff('1.2.3', '1.3.0')
{ intersects } :: intersects('<2', '>=1.5')`,
    'cjs',
  ),
  usesOf(
    'acorn',
    'acorn',
    `
{ parse } :: parse('let a = 1', { ecmaVersion: 2020 }).body[0].kind
{ tokenizer } :: [...tokenizer('a + /b/g', { ecmaVersion: 2020 })].map((t) => t.type.label)
{ parseExpressionAt } :: parseExpressionAt('x: 1 + 2', 3, { ecmaVersion: 5 }).operator
{ getLineInfo } :: getLineInfo('abc', 2).column
{ isIdentifierStart } :: isIdentifierStart(233), isIdentifierStart(49)
* as acorn :: const onComment = []; :: acorn.parse('/* a */ b', { ecmaVersion: 6, onComment }); :: onComment
{ parse } :: let message; :: \
try { parse('let let', { ecmaVersion: 6 }); } catch (error) { message = error.message; } :: message
{ Parser } :: let n = 0; :: \
Parser.extend((P) => class extends P { parseLiteral(v) { n++; return super.parseLiteral(v); \
} }).parse('1 + 2', { ecmaVersion: 6 }); :: n
{ parse } :: JSON.stringify(parse('export class A { #x }', { ecmaVersion: 2022, sourceType: 'module' }))`,
  ),
  usesOf(
    'marked',
    'marked',
    String.raw`
{ marked } :: marked('# Hi *there*')
{ parseInline } :: parseInline('[a](b "c") ~~d~~')
{ lexer } :: lexer('- a\n- b\n\n> c').map((t) => t.type)
{ marked } :: marked.parse('a\nb', { breaks: true })
{ marked } :: marked.use({ renderer: { hr: () => '<line>' } }); :: marked.parse('---')
{ Marked } :: new Marked({ gfm: true }).parse('a|b\n-|-\n1|2')
{ marked } :: const seen = []; :: marked.walkTokens(marked.lexer('**a** b'), (t) => { seen.push(t.type); }); :: seen
{ marked } :: await marked.parse('1. a', { async: true })
{ getDefaults } :: getDefaults().gfm`,
  ),
  usesOf(
    'js-yaml',
    'js-yaml',
    String.raw`
{ load } :: load('a: [1, true, ~]')
{ dump } :: dump({ a: [1, { b: 'x: y' }] })
{ loadAll } :: loadAll('1\n---\n2')
* as yaml :: yaml.load('a: &x { b: 1 }\nc: *x')
{ load, FAILSAFE_SCHEMA } :: load('n: 1', { schema: FAILSAFE_SCHEMA })
{ load, YAML11_SCHEMA } :: load('d: 2020-01-02', { schema: YAML11_SCHEMA })
{ dump } :: dump({ b: 1, a: { c: 2 } }, { sortKeys: true, indent: 4 })
{ load } :: let reason; :: try { load('a: ['); } catch (error) { reason = error.reason; } :: reason
{ load, dump } :: dump(load('s: |\n  a\n  b\n'))`,
  ),
  usesOf(
    'pako',
    'pako',
    `
{ deflate } :: deflate('aaaaaaaaaa').join()
{ deflate, inflate } :: inflate(deflate(new Uint8Array([1, 2, 3])))
{ gzip, ungzip } :: new TextDecoder().decode(ungzip(gzip('héllo')))
{ deflateRaw } :: deflateRaw('abc'.repeat(99), { level: 9 }).length
{ inflateRaw } :: inflateRaw(new Uint8Array([75, 76, 74, 6, 0]))
{ Deflate } :: const d = new Deflate({ level: 1 }); :: d.push('ab', false); :: d.push('cd', true); :: d.result.join()
* as pako :: pako.gzip('abc', { level: 0 }).length
{ Inflate } :: const i = new Inflate(); :: i.push(new Uint8Array([1, 2, 3]), true); :: i.err, i.msg`,
  ),
  usesOf(
    'moment',
    'moment',
    `
moment :: moment.utc('2020-01-31').add(1, 'month').format('LL')
moment :: moment.duration(90, 'minutes').humanize()
moment :: moment.utc(0).from(moment.utc(1e10))
moment :: moment.utc('31/02/2020', 'DD/MM/YYYY', true).isValid()
moment :: moment.utc('2021-06-15').startOf('isoWeek').toISOString()
moment :: moment.parseZone('2020-01-01T10:00+05:30').utcOffset()`,
  ),
  usesOf(
    'moment',
    'moment',
    `
moment :: moment.utc([2020, 5]).diff(moment.utc([2019, 0]), 'months')
moment :: require('moment/locale/fr'); :: moment.utc(0).locale('fr').format('dddd MMMM')
moment :: moment.duration('P1DT2H').asHours()`,
    'cjs',
  ),
  usesOf(
    'commander',
    'commander',
    `
{ Command } :: new Command().option('-n, --name <s>').parse(['-n', 'a'], { from: 'user' }).opts()
{ program } :: program.argument('<files...>').parse(['a', 'b'], { from: 'user' }); :: program.args
{ Command } :: new Command('tool').description('Does it').option('-q', 'quiet').helpInformation()
{ Command } :: let got; :: const c = new Command(); :: \
c.command('add <n>').action((n) => { got = n; }); :: c.parse(['add', '4'], { from: 'user' }); :: got
{ Option } :: new Option('--dry-run').attributeName()
{ Command } :: new Command().option('--no-color').option('-p <n>', '', Number).parse(['-p', '8'], \
{ from: 'user' }).opts()
{ Argument } :: new Argument('[size]').choices(['s', 'm']).argChoices`,
  ),
  usesOf(
    'magic-string',
    'magic-string',
    String.raw`
MagicString :: new MagicString('let a = 1').overwrite(4, 5, 'b').toString()
MagicString :: const s = new MagicString('abcdef'); :: s.move(0, 2, 6).remove(2, 3); :: String(s)
MagicString :: new MagicString('a\nb').prepend('// x\n').generateMap({ hires: true }).mappings
MagicString :: new MagicString('a\nb').indent('  ').toString()
{ MagicString, Bundle } :: const b = new Bundle(); :: b.addSource(new MagicString('a')); :: \
b.addSource(new MagicString('b')); :: b.toString()
MagicString :: new MagicString('a-a').replaceAll('a', 'b').hasChanged()
MagicString :: new MagicString('  abc ').trim().clone().appendLeft(3, '!').toString()
MagicString :: new MagicString('abcdef').update(1, 2, 'XX').slice(0, 4)`,
  ),
  usesOf(
    'lodash',
    'lodash/fp/flow',
    `
flow :: flow((n) => n + 1, String)(1)`,
    'cjs',
  ),
  usesOf(
    'lodash',
    'lodash',
    `
_ :: _.countBy(['a', 'bb', 'c'], 'length')
{ flattenDeep } :: flattenDeep([1, [2, [3]]])`,
    'cjs',
  ),
].flat();
