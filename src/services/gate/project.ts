/** `totalf.json`: the developments of a project, what each must prove, and their pins. */
import { applyEdits, modify } from 'jsonc-parser';
import type { Files } from '../../host/files.js';
import { Problem } from '../../language/diagnostics/problem.js';
import { isConfigPath, readSource } from '../../pipeline/files.js';
import { writeAtomically } from '../../pipeline/writing.js';
import { type JsonFile, readJsonFile, requireNothingUnread } from './json-file.js';
import type { Requirement } from './requirements.js';
import {
  type DevelopmentPins,
  PINS_VERSION,
  type PinsFile,
  pinsSchema,
  PROJECT_VERSION,
  type ProjectFile,
  projectSchema,
} from './schemas.js';
import type { Trust } from '../../pipeline/trust.js';

export const PROJECT_FILE = 'totalf.json';
const USUAL_PINS_FILE = 'totalf.pins.json';

export interface ProjectDevelopment {
  readonly name: string;
  readonly paths: readonly string[];
  readonly unsafe: Trust;
  readonly requirements: readonly Requirement[];
}

/** The nearest `totalf.json`, in the working directory or above it. */
export function findProjectFile(files: Files): string {
  const { dirname, join, relative, resolve } = files.paths;
  for (let folder = resolve(); ; folder = dirname(folder)) {
    if (files.status(join(folder, PROJECT_FILE))) return relative('.', join(folder, PROJECT_FILE));
    if (folder === dirname(folder)) break;
  }
  throw new Problem('usage/invalid', `no path was given, and there is no ${PROJECT_FILE} here or above`, undefined, {
    notes: ['Name a source file, a .cfg file, or a folder with a sources.cfg.'],
  });
}

export class Project {
  readonly developments: readonly ProjectDevelopment[];
  private readonly file: JsonFile<ProjectFile>;

  /** `onRead` hears of each file before it is read. */
  constructor(
    private readonly files: Files,
    path: string = findProjectFile(files),
    private readonly onRead?: (path: string) => void,
  ) {
    onRead?.(path);
    const file = (this.file = readJsonFile(readSource(files, path), projectSchema, PROJECT_VERSION));
    this.developments = file.value.developments.map(({ name, paths, unsafe, require }, index) => ({
      name,
      paths: paths.map((listed) => this.locate(listed)),
      unsafe: Array.isArray(unsafe)
        ? unsafe.map((listed, position) => this.trusted(listed, [index, 'unsafe', position]))
        : unsafe,
      requirements: require.map((theorem, position) => ({
        name: theorem,
        span: file.spanAt(['developments', index, 'require', position]),
      })),
    }));
  }

  get path(): string {
    return this.file.source.path;
  }

  /** Where the pins are, or would be written. */
  get pinsPath(): string {
    return this.locate(this.file.value.pins ?? USUAL_PINS_FILE);
  }

  /** Undefined if the project pins nothing. A pins file that is named but missing is an error. */
  readPins(): JsonFile<PinsFile> | undefined {
    const { pins } = this.file.value;
    if (pins === undefined) return undefined;
    this.onRead?.(this.locate(pins));
    if (this.files.status(this.locate(pins))) {
      const file = readJsonFile(readSource(this.files, this.locate(pins)), pinsSchema, PINS_VERSION);
      requireNothingUnread(file.source, { allowComments: file.value.version === 1 });
      return file;
    }
    throw new Problem('input/unreadable', `the pins file ${this.locate(pins)} is missing`, this.file.spanAt(['pins']), {
      notes: ['Restore it, or run `totalf pin` to record the statements as they are now.'],
    });
  }

  /** Writes the pins, names their file in `totalf.json` if it is not named yet, and returns its path. */
  writePins(developments: readonly DevelopmentPins[]): string {
    const { source, value } = this.file;
    const path = this.pinsPath;
    // One declaration a line, so that a change is one line of a diff.
    const indented = JSON.stringify({ version: PINS_VERSION, developments }, null, 2);
    const text = indented.replace(
      /\{\n\s+("name": .*)\n\s+(?:("family": .*)\n\s+)?(?:("builtin": .*)\n\s+)?("digest": .*)\n\s+\}/g,
      (...parts) => ['{', ...parts.slice(1, 5).filter(Boolean), '}'].join(' '),
    );
    writeAtomically(this.files, path, `${text}\n`);
    if (value.pins === undefined) {
      const formattingOptions = { insertSpaces: !/^\t/m.test(source.text), tabSize: 2 };
      const getInsertionIndex = (keys: string[]): number => keys.indexOf('version') + 1;
      const edits = modify(source.text, ['pins'], USUAL_PINS_FILE, { formattingOptions, getInsertionIndex });
      writeAtomically(this.files, source.path, applyEdits(source.text, edits));
    }
    return path;
  }

  private trusted(listed: string, keys: readonly (string | number)[]): string {
    const path = this.locate(listed);
    if (this.files.status(path) && !isConfigPath(path)) return this.files.identity(path);
    const message = `${path} is no source file or folder`;
    throw new Problem('input/bad-project', message, this.file.spanAt(['developments', ...keys]));
  }

  private locate(listed: string): string {
    const { dirname, isAbsolute, join } = this.files.paths;
    const path = listed.replaceAll('\\', '/');
    return isAbsolute(path) ? path : join(dirname(this.file.source.path), path);
  }
}
