// This runs before the tests. It builds what is missing, or says in one line what to install.
import { findOnPath, findOrBuild } from './programs.ts';

try {
  const missing = ['redis-server', 'prometheus'].filter((name) => !findOnPath(name));
  if (missing.length > 0) throw new Error(`Install ${missing.join(' and ')} on the PATH.`);
  findOrBuild('otelcol-contrib');
  findOrBuild('jaeger');
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
