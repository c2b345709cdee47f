/** Compiles and runs a program of release 89f2684, as an application that depends on the package. */
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ROOT } from '../support/cli.js';
import { env } from './support/short-lived.js';
import { createWorkspace } from './support/workspace.js';

// An import would first scan the whole compiler for its exports.
const ts = createRequire(import.meta.url)('typescript');

describe('a program written against the release', () => {
  let app, program, sources, declarations;

  beforeAll(() => {
    app = createWorkspace();
    const folder = join(app, 'program');
    cpSync(new URL('program', import.meta.url), folder, { recursive: true });
    writeFileSync(join(app, 'package.json'), '{ "type": "module" }');
    mkdirSync(join(app, 'node_modules'));
    symlinkSync(ROOT, join(app, 'node_modules/lshaped'), 'junction');
    const paths = readdirSync(folder).map((name) => join(folder, name));
    const options = {
      strict: true,
      noUnusedLocals: true,
      target: ts.ScriptTarget.ES2023,
      module: ts.ModuleKind.NodeNext,
      lib: ['lib.es2023.d.ts', 'lib.esnext.disposable.d.ts'],
      types: ['node'],
      typeRoots: [join(ROOT, 'node_modules/@types')],
    };
    const host = ts.createCompilerHost(options);
    host.jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
    program = ts.createProgram(paths, options, host);
    sources = paths.map((path) => program.getSourceFile(path));
    const built = join(ROOT, 'dist');
    declarations = program
      .getSourceFiles()
      .filter((file) => resolve(file.fileName).startsWith(built));
  });
  afterAll(() => rmSync(app, { recursive: true, force: true }));

  it("compiles strictly, as do the package's declarations", () => {
    expect(declarations).not.toHaveLength(0);
    const errors = [...sources, ...declarations].flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ]);
    expect(ts.formatDiagnostics(errors, ts.createCompilerHost({}))).toBe('');
  });

  it('meets no `any`, which would let every use compile', () => {
    const checker = program.getTypeChecker();
    const found = [];
    const visit = (node) => {
      const isNamed = ts.isVariableDeclaration(node) || ts.isBindingElement(node);
      const isUse = ts.isPropertyAccessExpression(node) || ts.isTypeReferenceNode(node);
      const isTyped = isUse || (isNamed && ts.isIdentifier(node.name));
      const isAny = isTyped && checker.getTypeAtLocation(node).flags & ts.TypeFlags.Any;
      if (isAny || node.kind === ts.SyntaxKind.AnyKeyword) found.push(node.parent.getText());
      ts.forEachChild(node, visit);
    };
    [...sources, ...declarations].forEach(visit);
    expect(found).toEqual([]);
  });

  it('runs to its end', async () => {
    for (const source of sources) program.emit(source);
    const { stdout, stderr } = await promisify(execFile)(process.execPath, ['program/main.js'], {
      cwd: app,
      env,
    });
    expect(stderr).toBe('');
    expect(stdout).toMatch(/^builder\n[^]*\ndisposal\n$/);
  });
});
