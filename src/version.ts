/** The build replaces this name with the package's version. */
declare const TOTALF_VERSION: string | undefined;

export const VERSION: string = typeof TOTALF_VERSION === 'string' ? TOTALF_VERSION : '0.0.0-unbundled';
