/** schema-check.js is compiled from schemas/spec.schema.json by scripts/compile-schema.js. It gives no reasons. */

export declare function validate(data: unknown): boolean
