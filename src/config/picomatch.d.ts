// The package has no types of its own. Its `posix` entry does not look at the platform, so it runs
// in a browser too.
declare module 'picomatch/posix.js' {
  export default function picomatch(
    glob: string,
    options?: { readonly dot?: boolean; readonly nonegate?: boolean },
  ): (path: string) => boolean;
}
