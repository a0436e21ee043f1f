/** JSON files that people edit: each complaint has a place. */
import {
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
  visit,
} from 'jsonc-parser';
import type { z } from 'zod';
import { Problem, Problems } from '../../language/diagnostics/problem.js';
import type { Source, Span } from '../../language/diagnostics/source.js';

export type JsonPath = readonly PropertyKey[];

export interface JsonFile<Value> {
  readonly source: Source;
  readonly value: Value;
  /** The place of the value at `path`, or of the nearest one around it. */
  spanAt(path: JsonPath): Span;
}

function parse(source: Source): Node {
  const errors: ParseError[] = [];
  let tree: Node | undefined;
  try {
    tree = parseTree(source.text, errors, { allowTrailingComma: true });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new Problem('input/bad-project', `${source.path} is nested too deeply`);
  }
  if (tree && errors.length === 0) return tree;
  const [{ error, offset, length }] = errors;
  const cause = printParseErrorCode(error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  throw new Problem(
    'input/bad-project',
    `this is not JSON: ${cause}`,
    source.span({ start: offset, end: offset + length }),
  );
}

function describePath(path: JsonPath): string {
  return path
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
    .join('')
    .slice(1);
}

/** Throws if the file shows a reader something that is not in its value: a repeated key, or a comment. */
export function requireNothingUnread(source: Source, { allowComments }: { allowComments: boolean }): void {
  const refuse = (message: string, start: number, length: number): never => {
    throw new Problem('input/bad-project', message, source.span({ start, end: start + length }));
  };
  const objects: Set<string>[] = [];
  visit(source.text, {
    onObjectBegin: () => void objects.push(new Set()),
    onObjectEnd: () => void objects.pop(),
    onObjectProperty(key, start, length) {
      if (objects.at(-1)?.has(key)) refuse(`the key ${JSON.stringify(key)} is repeated`, start, length);
      if (key === '__proto__') refuse('Unrecognized key: "__proto__"', start, length);
      objects.at(-1)?.add(key);
    },
    onComment(start, length) {
      if (!allowComments) refuse('this file may have no comments, since nothing could check them', start, length);
    },
  });
}

/** Throws `Problem` or `Problems` unless the file is JSON that fits `schema`. Comments are allowed. */
export function readJsonFile<Value>(source: Source, schema: z.ZodType<Value>, newestVersion: number): JsonFile<Value> {
  const tree = parse(source);

  function spanAt(keys: JsonPath): Span {
    const node = findNodeAtLocation(tree, keys as (string | number)[]);
    return node ? source.span({ start: node.offset, end: node.offset + node.length }) : spanAt(keys.slice(0, -1));
  }

  const version: unknown = findNodeAtLocation(tree, ['version'])?.value;
  if (typeof version === 'number' && version > newestVersion) {
    const message = `this file has version ${version}, and needs a newer totalf: this one reads version ${newestVersion}`;
    throw new Problem('input/bad-project', message, spanAt(['version']));
  }
  const { success, data, error } = schema.safeParse(getNodeValue(tree));
  if (success) return { source, value: data, spanAt };
  throw new Problems(
    error.issues.map((issue) => {
      const place = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path;
      const subject = issue.path.length > 0 ? `${describePath(issue.path)}: ` : '';
      return new Problem('input/bad-project', subject + issue.message, spanAt(place));
    }),
  );
}
