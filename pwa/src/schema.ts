import type { components } from "./generated/api.d.ts";

/** The server's models by name, generated from its OpenAPI schema: `Schema["Layout"]`. */
export type Schema = components["schemas"];
