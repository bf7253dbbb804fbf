import { AUTO_INSTRUMENTATIONS, isInstalled, loadPeer, SDK_NODE } from './peers.ts';

const API = '@opentelemetry/api';

/** The last releases of SDK 2.x. On Node 22 and later, npm would otherwise pick 3.x. */
const SDK_2_VERSIONS: Record<string, string> = {
  [API]: '1.9',
  [SDK_NODE]: '0.223',
  [AUTO_INSTRUMENTATIONS]: '0.81',
};

/** The command that installs what the preload needs, or undefined if nothing is missing. */
export function installCommand(): string | undefined {
  const missing = Object.keys(SDK_2_VERSIONS).filter((name) => !isInstalled(name));
  if (missing.length === 0) return undefined;
  const pinned = usesSdk2();
  const specs = missing.map((name) => (pinned ? `${name}@${SDK_2_VERSIONS[name]}` : name));
  return `npm install ${specs.join(' ')}`;
}

function usesSdk2(): boolean {
  if (!isInstalled(API)) return false;
  const core = loadPeer<typeof import('@opentelemetry/core')>('@opentelemetry/core');
  return core?.SDK_INFO['telemetry.sdk.version'].startsWith('2.') ?? false;
}
