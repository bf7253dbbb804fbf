import { execFile } from 'node:child_process';
import { cp, mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import manifest from '../../package.json' with { type: 'json' };
import { ROOT } from './run.ts';

/** A user's project outside the checkout, and the Node that runs it. */
export interface Project {
  cwd: string;
  node: string;
}

/** Runs npm on the given Node, by whose version it picks an SDK line. Resolves with its output. */
async function npm(args: string[], { cwd, node }: Project) {
  // `npm test` exports settings such as its own prefix, which must not steer this one.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_(local_prefix|loglevel))/.test(name),
  );
  const env = {
    ...Object.fromEntries(inherited),
    PATH: dirname(node) + delimiter + process.env.PATH,
  };
  const { stdout, stderr } = await promisify(execFile)('npm', args, { cwd, env });
  return stdout + stderr;
}

/** Packs the build, and makes projects to install it in. */
export async function createWorkshop() {
  const home = await mkdtemp(join(tmpdir(), 'otel-reservoir-'));
  const project = async (name: string, node = process.execPath, manifest = {}) => {
    const cwd = join(home, name);
    await mkdir(cwd);
    await writeFile(join(cwd, 'package.json'), JSON.stringify(manifest));
    return { cwd, node };
  };
  const install = (where: Project, specs: string[]) =>
    npm(['install', '--no-audit', '--no-fund', '--prefer-offline', ...specs], where);

  // `prepack` would rebuild `dist` under the other tests' feet.
  const checkout = { cwd: ROOT, node: process.execPath };
  await npm(['pack', '--ignore-scripts', '--pack-destination', home], checkout);

  return {
    tarball: join(home, `${manifest.name}-${manifest.version}.tgz`),
    install,
    /** A new project with the fixtures in it. */
    async project(name: string, node?: string) {
      const made = await project(name, node);
      await cp(join(ROOT, 'test/fixtures'), made.cwd, { recursive: true });
      return made;
    },
    /** The URL of a new repository that holds the checkout's files, committed or not. */
    async gitUrl() {
      const repository = join(home, 'repository.git');
      const git = (...args: string[]) =>
        promisify(execFile)('git', ['--git-dir', repository, ...args], { cwd: ROOT });
      const author = ['-c', 'user.name=test', '-c', 'user.email=', '-c', 'commit.gpgSign=false'];
      await git('init', '--bare');
      await git('--work-tree=.', 'add', '--all');
      await git('--work-tree=.', ...author, 'commit', '--no-verify', '--message=Test');
      return `git+${pathToFileURL(repository)}`;
    },
    /** The path of a Node binary of this version. */
    async node(version: string) {
      const where = await project(`node-${version}`, undefined, { allowScripts: { node: true } });
      await install(where, [`node@${version}`]);
      return join(where.cwd, 'node_modules/node/bin/node');
    },
    remove: () => rm(home, { recursive: true }),
  };
}

export async function versionOf(name: string, { cwd }: Project): Promise<string> {
  const path = join(cwd, 'node_modules', name, 'package.json');
  return JSON.parse(await readFile(path, 'utf8')).version;
}
