// The user's own TypeScript. 5 and 6 run in this process; 7 is a server with a similar API.
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Location, locationAt, type Node, type SourceFile } from './syntax.js';

/** In 7, a declaration is a handle to a node. */
export interface TsSymbol {
  readonly name: string;
  readonly flags: number;
  readonly declarations?: readonly (Node | { path: string; resolve(): Node | undefined })[];
}

export interface TsType {
  readonly flags: number;
  readonly value?: unknown;
  readonly types?: readonly TsType[];
  getTypes?(): readonly TsType[];
  getSymbol(): TsSymbol | undefined;
}

interface Signature {
  getParameters(): readonly TsSymbol[];
}

export interface Checker {
  getTypeAtLocation(node: Node): TsType | undefined;
  getContextualType(node: Node): TsType | undefined;
  getSymbolAtLocation(node: Node): TsSymbol | undefined;
  getShorthandAssignmentValueSymbol(node: Node): TsSymbol | undefined;
  getAliasedSymbol(symbol: TsSymbol): TsSymbol;
  getExportsOfModule(symbol: TsSymbol): readonly TsSymbol[];
  getTypeOfSymbol(symbol: TsSymbol): TsType | undefined;
  getDeclaredTypeOfSymbol(symbol: TsSymbol): TsType;
  getPropertiesOfType(type: TsType): readonly TsSymbol[];
  getIndexInfosOfType(type: TsType): readonly { type?: TsType; valueType?: TsType }[];
  getTypeArguments(type: TsType): readonly TsType[];
  getBaseConstraintOfType(type: TsType): TsType | undefined;
  getSignaturesOfType(type: TsType, kind: 0): readonly Signature[];
  getReturnTypeOfSignature(signature: Signature): TsType | undefined;
  isTupleType(type: TsType): boolean;
  typeToString(type: TsType): string;
}

export interface CodeError extends Location {
  readonly code: number;
  readonly reason: string;
}

export interface Program {
  readonly checker: Checker;
  readonly SyntaxKind: Record<string, unknown>;
  readonly TypeFlags: Record<string, number>;
  readonly SymbolFlags: Record<string, number>;
  /** The project's own, without its dependencies'. */
  readonly files: readonly SourceFile[];
  /** Any file of the program, a dependency's too. */
  fileLike(pattern: RegExp): SourceFile | undefined;
  errors(stage: 'Config' | 'Syntactic' | 'Semantic'): CodeError[];
  close(): void;
}

interface Diagnostic {
  readonly code: number;
  readonly category: number;
  readonly file?: SourceFile;
  readonly fileName?: string;
  readonly start?: number;
  readonly pos?: number;
  readonly text?: string;
  readonly messageText?: string | { messageText: string };
}

interface TsProgram {
  getSourceFile(name: string): SourceFile | undefined;
  getSourceFiles(): SourceFile[];
  getSourceFileNames(): string[];
  getTypeChecker(): Checker;
  getConfigFileParsingDiagnostics(): Diagnostic[];
  getSyntacticDiagnostics(): Diagnostic[];
  getSemanticDiagnostics(): Diagnostic[];
}

type Enums = Pick<Program, 'SyntaxKind' | 'TypeFlags' | 'SymbolFlags'>;

interface Classic extends Enums {
  readonly sys: object;
  getParsedCommandLineOfConfigFile(
    file: string,
    options: object,
    host: object,
  ): { fileNames: string[]; options: object; projectReferences?: object[] };
  getConfigFileParsingDiagnostics(parsed: object): Diagnostic[];
  createProgram(options: object): TsProgram;
}

type Open = (changes: { openProjects: string[] }) => {
  getProjects(): { program: TsProgram; checker: Checker }[];
};

interface Native extends Enums {
  API: new (options: object) => { createSnapshot?: Open; updateSnapshot: Open; close(): void };
}

const isOwn = (file: string): boolean => !/\/node_modules\/|^bundled:|\.json$/.test(file);

function errorsOf(program: TsProgram, config: string): Program['errors'] {
  return (stage) =>
    program[
      stage === 'Config' ? 'getConfigFileParsingDiagnostics' : (`get${stage}Diagnostics` as const)
    ]()
      .filter(({ category }) => category === 1)
      .map(({ code, file, fileName, start, pos, text, messageText }) => {
        const source = file ?? (fileName ? program.getSourceFile(fileName) : undefined);
        const place = source
          ? locationAt(source, start ?? pos ?? 0)
          : { file: fileName ?? config, line: 1, column: 1 };
        const message = typeof messageText === 'object' ? messageText.messageText : messageText;
        return { ...place, code, reason: text ?? message ?? '' };
      });
}

function openClassic(ts: Classic, config: string): Program {
  const parsed = ts.getParsedCommandLineOfConfigFile(
    config,
    { noEmit: true },
    {
      ...ts.sys,
      onUnRecoverableConfigFileDiagnostic() {
        throw new Error(`${config} could not be read.`);
      },
    },
  );
  const program = ts.createProgram({
    rootNames: parsed.fileNames,
    options: parsed.options,
    projectReferences: parsed.projectReferences,
    configFileParsingDiagnostics: ts.getConfigFileParsingDiagnostics(parsed),
  });
  return {
    SyntaxKind: ts.SyntaxKind,
    TypeFlags: ts.TypeFlags,
    SymbolFlags: ts.SymbolFlags,
    checker: program.getTypeChecker(),
    files: program.getSourceFiles().filter(({ fileName }) => isOwn(fileName)),
    fileLike: (pattern) => program.getSourceFiles().find(({ fileName }) => pattern.test(fileName)),
    errors: errorsOf(program, config),
    close() {},
  };
}

function openNative(ts: Native, { SyntaxKind }: Enums, config: string): Program {
  const api = new ts.API({ cwd: dirname(config) });
  const changes = { openProjects: [config] };
  const [project] = (api.createSnapshot?.(changes) ?? api.updateSnapshot(changes)).getProjects();
  if (!project) {
    api.close();
    throw new Error(`${config} could not be read.`);
  }
  const { program, checker } = project;
  const names = program.getSourceFileNames();
  return {
    SyntaxKind,
    TypeFlags: ts.TypeFlags,
    SymbolFlags: ts.SymbolFlags,
    checker,
    files: names.filter(isOwn).flatMap((name) => program.getSourceFile(name) ?? []),
    fileLike(pattern) {
      const name = names.find((one) => pattern.test(one));
      return name === undefined ? undefined : program.getSourceFile(name);
    },
    errors: errorsOf(program, config),
    close: () => api.close(),
  };
}

/** Loads the project of a tsconfig, with the TypeScript that is installed for it. */
export async function openProgram(config: string): Promise<Program> {
  const require = createRequire(config);
  let manifest: { version: string; exports?: Record<string, unknown> };
  try {
    manifest = require('typescript/package.json');
  } catch {
    throw new Error('--types needs TypeScript 5 or later. Run: npm install --save-dev typescript');
  }
  const { version, exports = {} } = manifest;
  const major = Number.parseInt(version, 10);
  if (major === 5 || major === 6) return openClassic(require('typescript'), config);
  const prefix = ['', '/unstable'].find((one) => `.${one}/sync` in exports);
  if (prefix === undefined)
    throw new Error(`--types works with TypeScript 5, 6 and 7, but this project has ${version}.`);
  const load = (name: string) =>
    import(pathToFileURL(require.resolve(`typescript${prefix}/${name}`)).href);
  return openNative(await load('sync'), await load('ast'), config);
}
