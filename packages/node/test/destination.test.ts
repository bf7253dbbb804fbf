import { expect, it } from 'vitest';
import { withoutSecrets } from '../src/print/destination.ts';

it.each([
  ['http://localhost:4318/v1/traces', 'http://localhost:4318/v1/traces'],
  [
    'https://me:secret@otlp.example/secret/v1/traces?key=secret',
    'https://otlp.example/…/v1/traces',
  ],
  ['https://otlp.example/secret#secret', 'https://otlp.example/…'],
  ['https://me:123/secret@otlp.example/v1/traces', 'https://…/…/v1/traces'],
  ['collector:4317', 'collector:4317'],
  ['me:secret@collector:4317', 'collector:4317'],
  ['https://me:se cret/@', 'an endpoint that is not a URL'],
])('prints %s as %s', (endpoint, printed) => expect(withoutSecrets(endpoint)).toBe(printed));
