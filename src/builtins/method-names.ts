// What a method does, told by its name alone, for the checks that cannot know the receiver.
// The table cannot say this, since the names are also those of the DOM and of common libraries.

const namesIn = (list: string): ReadonlySet<string> => new Set(list.split(' '));

/** They leave an array, a string or a map as long as it is. */
export const READING_METHODS = namesIn(
  'at charAt charCodeAt codePointAt get has includes indexOf item slice startsWith substr substring',
);
export const RESIZING_METHODS = namesIn('pop shift splice delete clear push unshift add');
/** They answer yes or no, and change nothing. */
export const ASKING_METHODS = namesIn('includes contains equals startsWith endsWith some every');
export const STRING_SEARCHES = namesIn(
  'indexOf lastIndexOf includes startsWith endsWith search match',
);
/** Arrays and scanners have none of these, so their receiver is a string. */
export const STRING_METHODS = namesIn(
  'replace replaceAll substring substr split trim trimStart trimEnd trimLeft trimRight toLowerCase toUpperCase',
);
