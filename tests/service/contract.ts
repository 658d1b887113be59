import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect } from 'vitest';

/** Makes a function that holds a reply against an OpenAPI document, and returns the operation that it belongs to. */
export function contractChecker(document) {
  const ajv = new Ajv2020({ strict: false, validateFormats: false });
  const validators = new Map();
  const validate = (schema, value) => {
    const key = JSON.stringify(schema);
    if (!validators.has(key)) validators.set(key, ajv.compile({ ...schema, components: document.components }));
    const validator = validators.get(key);
    validator(value);
    expect(validator.errors, JSON.stringify(value)).toBeNull();
  };

  return async (method, path, response) => {
    const [pathname] = path.split('?');
    const fits = (template) => new RegExp(`^${template.replace(/\{\w+\}/g, '[^/]+')}$`).test(pathname);
    const operation = document.paths[Object.keys(document.paths).find(fits)]?.[method.toLowerCase()];
    if (!operation) return undefined;
    const { status, headers } = response;
    const described = operation.responses[status] ?? operation.responses[`${String(status)[0]}XX`];
    expect(described, `${operation.operationId} does not describe ${status}`).toBeDefined();
    const type = headers.get('content-type')?.split(';')[0];
    if (described.content) expect(Object.keys(described.content)).toContain(type);
    const schema = described.content?.[type].schema;
    if (schema) validate(schema, await response.clone().json());
    return operation.operationId;
  };
}
