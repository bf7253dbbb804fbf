import type { Attributes } from '@opentelemetry/api';
import type { Resource } from '@opentelemetry/resources';

/** Reads the attributes that are known. `resource.attributes` logs an error while some are not. */
export function resourceReader(): (resource: Resource) => Attributes {
  const known = new WeakMap<Resource, Attributes>();
  return (resource) => {
    if (!resource.asyncAttributesPending) return resource.attributes;
    let attributes = known.get(resource);
    if (!attributes) {
      known.set(resource, (attributes = {}));
      for (const [key, value] of resource.getRawAttributes()) {
        if (!(value instanceof Promise)) attributes[key] ??= value;
      }
    }
    return attributes;
  };
}
