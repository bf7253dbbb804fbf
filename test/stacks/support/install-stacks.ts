// One install serves every test. To keep it between runs, set STACKS_DIR to a folder of its own.
import { cp, mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { createWorkshop } from '../../support/install.ts';
import { recipeCommands, recipeFile } from './recipes.ts';

const NEXT = ['next@16.5.2', 'react@19.3.1', 'react-dom@19.3.1', '@vercel/otel@2.3.0'];
const OTHERS = [
  ...['@opentelemetry/auto-instrumentations-node@0.81', 'esbuild@0.28', '@sentry/node@10'],
  ...['typescript@6', '@types/node@24', '@types/react@19'],
  ...['@nestjs/core@12', '@nestjs/common@12', '@nestjs/platform-express@12', 'express@5'],
  ...['graphql@16', 'graphql-http@1', '@apollo/server@5'],
  ...[
    'hono@4',
    'hono5@npm:hono@5',
    '@hono/otel@1',
    '@hono/node-server@2',
    'bullmq@6',
    'bullmq-otel@2',
    'ioredis@6',
    'kafkajs@2',
  ],
  ...['react-router@8', '@react-router/dev@8', '@react-router/node@8', '@react-router/serve@8'],
  ...['@sveltejs/kit@3', '@sveltejs/adapter-node@6', '@sveltejs/vite-plugin-svelte@7', 'svelte@5'],
  ...['vite@8', 'isbot@5', '@trpc/server@11', 'socket.io@4', 'socket.io-client@4'],
];

/** Where each file of docs/recipes.md goes among the apps. */
const RECIPE_FILES = [
  ['Next.js', 'instrumentation.ts', 'next/instrumentation.ts'],
  ['Next.js', 'telemetry.ts', 'next/set-ups/one-call.ts'],
  ['Next.js with `@vercel/otel`', 'telemetry.ts', 'next/set-ups/vercel.ts'],
  ['Workers', 'worker.mjs', 'bullmq/worker.mjs'],
  ['Sentry', 'telemetry.mjs', 'sentry/telemetry.mjs'],
  ['Bundlers', 'telemetry.mjs', 'bundle/telemetry.mjs'],
];

export default async function setUp({ provide }: TestProject) {
  const workshop = await createWorkshop();
  const cwd = process.env.STACKS_DIR ?? (await workshop.project('stacks')).cwd;
  await mkdir(cwd, { recursive: true });
  await writeFile(join(cwd, 'package.json'), '{}', { flag: 'wx' }).catch(() => {});

  // The recipe's install line meets an app that already has `@vercel/otel`.
  const [[, , ...line]] = recipeCommands('Next.js with `@vercel/otel`');
  const ours = line.map((spec) => (spec === 'otel-reservoir' ? workshop.tarball : spec));
  for (const specs of process.env.STACKS_DIR
    ? [[...NEXT, ...ours, ...OTHERS]]
    : [NEXT, ours, OTHERS]) {
    const output = await workshop.install({ cwd, node: process.execPath }, specs);
    if (output.includes('ERESOLVE')) throw new Error(output);
  }

  await cp(join(import.meta.dirname, '../apps'), cwd, { recursive: true });
  await cp(join(cwd, 'node_modules/hono5'), join(cwd, 'hono5/node_modules/hono'), {
    recursive: true,
  });
  for (const [heading, name, path] of RECIPE_FILES)
    await writeFile(join(cwd, path), recipeFile(heading, name));
  provide('stacks', cwd);
  return workshop.remove;
}
