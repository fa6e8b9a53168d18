/** schema-validator.js is compiled from schemas/spec.schema.json by scripts/compile-schema.js. */

export interface SchemaError {
  keyword: string
  instancePath: string
  params: Record<string, unknown>
  parentSchema: { description?: string; properties?: object; patternProperties?: object }
}

export declare const validate: { (data: unknown): boolean; errors?: SchemaError[] | null }
