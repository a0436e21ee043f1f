/** Where the unsafe declarations are allowed: everywhere, nowhere, or in these files and folders, given by their identities. */
export type Trust = boolean | readonly string[];

export function isTrusted(identity: string, trusted: readonly string[]): boolean {
  const isInside = (folder: string): boolean =>
    identity.startsWith(folder) && /[/\\]/.test(identity.slice(folder.length - 1, folder.length + 1));
  return trusted.some((path) => path === identity || isInside(path));
}
