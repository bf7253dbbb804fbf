import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** A package may import only those before it. */
const packages = ['common', 'algorithms', 'traces', 'exemplars', 'logs', 'redis', 'node'];

/** Within a package, a folder may import only those before it, and no file above the folders. */
const folders = {
  traces: [
    ...['tracestate', 'span', 'policy', 'config', 'observe'],
    ...['budget', 'trace', 'intake', 'sampler', 'export', 'fleet', 'head'],
  ],
  exemplars: ['model', 'config', 'capture', 'link', 'collect', 'read', 'otlp', 'prometheus'],
};

const FOR_BROWSERS = ['@opentelemetry/*', 'node:*'];

function forbid(files, patterns) {
  return { files: [files], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

function importRules(name, position) {
  const later = packages.slice(position).map((other) => `@otel-reservoir/${other}`);
  const outside = [{ group: ['otel-reservoir', ...later] }];
  if (name === 'algorithms')
    outside.push({ group: FOR_BROWSERS }, { regex: '^@otel-reservoir/common$' });
  return [
    forbid(`packages/${name}/src/**/*.ts`, outside),
    ...(folders[name] ?? []).map((folder, index, all) =>
      forbid(`packages/${name}/src/${folder}/**/*.ts`, [
        ...outside,
        {
          regex: `^\\.\\./(?!(${all.slice(0, index).join('|')})/)`,
          message: `${folder}/ may import only the folders before it in eslint.config.js.`,
        },
      ]),
    ),
  ];
}

export default defineConfig(
  { ignores: ['dist', 'coverage'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      '@typescript-eslint/no-empty-object-type': [
        'error',
        { allowInterfaces: 'with-single-extends' },
      ],
    },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['packages/*/src/**/*.ts', 'bench/**/*.ts', 'examples/demo/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-unused-vars': 'off', // The compiler checks these files.
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  packages.flatMap(importRules),
  forbid('packages/common/src/check.ts', [{ regex: '.' }]),
);
