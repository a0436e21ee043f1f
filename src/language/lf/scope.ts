/** Where modules meet the signature. It keeps every meaning under a full name, and a scope says which names reach them. */
export interface Scope {
  /** The full name that a declaration of `name` gets here. A full name stays as it is. */
  qualify(name: string): string;
  /** The full name that `name` stands for here, among those that are declared. */
  resolve(name: string, isDeclared: (fullName: string) => boolean): string | undefined;
  /** Told of each full name that gets a meaning. */
  noteBound(fullName: string): void;
}

/** `s.c` of `S..s.c`. */
export function withoutSignature(name: string): string {
  const at = name.indexOf('..');
  return at < 0 ? name : name.slice(at + 2);
}

/** `c` of `S..s.c`. */
export function lastPart(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1);
}

/** The names that may stand for a full name, shortest first. */
export function spellingsOf(fullName: string): string[] {
  return [lastPart(fullName), withoutSignature(fullName), fullName];
}
