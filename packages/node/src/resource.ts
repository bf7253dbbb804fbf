import {
  defaultResource,
  detectResources,
  envDetector,
  hostDetector,
  osDetector,
  processDetector,
  resourceFromAttributes,
  serviceInstanceIdDetector,
  type Resource,
  type ResourceDetector,
} from '@opentelemetry/resources';
import type { ReservoirSdkOptions } from './options.ts';
import { list } from './settings/environment.ts';
import { warn } from './warn.ts';

/** Those that `NodeSDK` knows by name. Later ones win. */
const DETECTORS = new Map<string, ResourceDetector>([
  ['host', hostDetector],
  ['os', osDetector],
  ['process', processDetector],
  ['serviceinstance', serviceInstanceIdDetector],
  ['env', envDetector],
]);

/** Works the resource out as `NodeSDK` would. It keeps its own private, and metrics need the same. */
export function createResource(options: ReservoirSdkOptions): Resource {
  const { resource = defaultResource(), autoDetectResources = true, serviceName } = options;
  const detectors = autoDetectResources ? (options.resourceDetectors ?? namedDetectors()) : [];
  const detected = resource.merge(detectResources({ detectors }));
  // Only the `env` detector reads the variable, and a list of detectors easily leaves that one out.
  const fallback = serviceNameOf(detected) ? undefined : process.env.OTEL_SERVICE_NAME;
  const name = serviceName || fallback;
  return detected.merge(resourceFromAttributes(name ? { 'service.name': name } : {}));
}

/** The service's name, if it has been given one. */
export function serviceNameOf(resource: Resource): string | undefined {
  const name = resource
    .getRawAttributes()
    .find(([key, value]) => key === 'service.name' && typeof value === 'string')?.[1];
  return typeof name === 'string' && !name.startsWith('unknown_service') ? name : undefined;
}

function namedDetectors(): ResourceDetector[] {
  const names = list(process.env.OTEL_NODE_RESOURCE_DETECTORS ?? 'all');
  if (names.includes('all')) return [...DETECTORS.values()];
  if (names.includes('none')) return [];
  return names.flatMap((name) => {
    const detector = DETECTORS.get(name);
    if (!detector)
      warn(`"${name}" in OTEL_NODE_RESOURCE_DETECTORS is ignored: pass it in resourceDetectors`);
    return detector ?? [];
  });
}
