import { builtinModules } from 'node:module';
import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of src/, top first. A folder imports only from the layers below its own. */
const LAYERS = [
  ['cli'],
  ['api'],
  ['pipeline'],
  ['formats', 'parallel'],
  ['io'],
  ['report'],
  ['study'],
  ['network', 'general', 'jobs'],
  ['benders', 'monolithic'],
  ['problem'],
  ['lp'],
];

/** From this folder down, code must run in a browser too: threads and files come in from above. */
const FIRST_PORTABLE = 'report';

/** Lower folders that a folder must not know of either. */
const UNKNOWN_TO = {
  formats: ['jobs', 'benders', 'monolithic'],
  parallel: ['report', 'study', 'network', 'general'],
  io: ['report', 'study', 'network', 'general', 'jobs', 'benders', 'monolithic'],
  report: ['jobs', 'benders', 'monolithic', 'lp'],
  study: ['network', 'general', 'benders', 'monolithic'],
  network: ['benders', 'monolithic'],
  general: ['benders', 'monolithic'],
};

const NODE_MODULES = `^node:|^(${builtinModules.join('|')})$`;
const NODE_GLOBALS = Object.keys(globals.node).filter((name) => !(name in globals.browser));

const layerRules = LAYERS.flatMap((layer, depth) =>
  layer.map((folder) => {
    const above = LAYERS.slice(0, depth + 1).flat();
    const isPortable = above.includes(FIRST_PORTABLE);
    const barred = [...above.filter((other) => other !== folder), ...(UNKNOWN_TO[folder] ?? [])];
    const sources = [
      ...(barred.length > 0 ? [`^(\\.\\./)+(${barred.join('|')})/`] : []),
      ...(folder === 'lp' ? [] : ['^highs($|/)']),
      ...(isPortable ? [NODE_MODULES] : []),
    ].join('|');
    const message = `${folder}/ may not use this: see docs/architecture.md.`;
    const lazyImport = `ImportExpression[source.value=/${sources.replaceAll('/', '\\u002F')}/]`;
    const barredGlobals = isPortable ? NODE_GLOBALS.map((name) => ({ name, message })) : [];
    return {
      files: [`src/${folder}/**`],
      rules: {
        'no-restricted-imports': ['error', { patterns: [{ regex: sources, message }] }],
        'no-restricted-syntax': ['error', { selector: lazyImport, message }],
        'no-restricted-globals': ['error', ...barredGlobals],
      },
    };
  }),
);

export default typescript.config(
  { ignores: ['dist/', '.bench/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**', 'bench/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'max-lines': ['error', 500],
    },
  },
  { files: ['src/**'], rules: { 'no-console': 'error' } },
  {
    files: ['bench/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: { project: 'bench/tsconfig.json', tsconfigRootDir: import.meta.dirname },
    },
  },
  layerRules,
);
