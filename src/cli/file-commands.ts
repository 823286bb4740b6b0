// The commands that work on one file or one program. Each one's code is loaded only when it runs.
import type { ConfigOptions } from '../files/find-config.js';
import type { FocusOptions } from './commands/focus.js';
import type { GraphOptions } from './commands/graph.js';
import type { SliceOptions } from './commands/slice.js';
import type { ViewOptions } from './commands/view.js';
import type { WhyOptions } from './commands/why.js';
import { parseSpanLocation } from './shell/location.js';

/** Plain data, so that a worker can be handed it. */
export type FileCommand =
  | { name: 'why'; locations: [string]; options: WhyOptions }
  | { name: 'focus'; locations: [string]; options: FocusOptions }
  | { name: 'slice'; locations: string[]; options: SliceOptions }
  | { name: 'graph'; locations: [string]; options: GraphOptions }
  | { name: 'view'; locations: [string]; options: ViewOptions };

/** The file that it is about, or the first of them. */
export function pathOf({ name, locations: [location], options }: FileCommand): string {
  if (name === 'view') return location;
  return name === 'slice' && location === undefined
    ? options.entry![0]
    : parseSpanLocation(location).path;
}

export async function runFileCommand(command: FileCommand): Promise<void> {
  const configured = async <Options extends ConfigOptions>(options: Options): Promise<Options> =>
    (await import('../files/find-config.js')).withConfiguredPure(pathOf(command), options);
  const { name, locations, options } = command;
  switch (name) {
    case 'why':
      return (await import('./commands/why.js')).why(locations[0], options);
    case 'focus':
      return (await import('./commands/focus.js')).focus(locations[0], await configured(options));
    case 'slice': {
      const slice = options.program
        ? (await import('./commands/slice-program.js')).sliceProgram
        : (await import('./commands/slice.js')).slice;
      return slice(locations, await configured(options));
    }
    case 'graph':
      return (await import('./commands/graph.js')).graph(locations[0], options);
    case 'view':
      return (await import('./commands/view.js')).view(locations[0], options);
  }
}
