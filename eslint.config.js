import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

const ROLES = ["overlord", "peon", "coordinator", "broker", "historical", "console"];
const SERVICES = ["runtime", "streams", "storage", "query"];
const LAYERS = [["cli"], ROLES, SERVICES, ["spec"], ["support"]];
const UNTYPED = ["**/*.test.ts", "**/testing/**", "test/**", "e2e/**", "bench/**", "**/*.js", "*.config.ts"];

/** A folder of src/ imports only from the layers below its own. Tests may reach anywhere. */
const importDirection = LAYERS.flatMap((layer, depth) =>
  layer.map((folder) => {
    const forbidden = LAYERS.slice(0, depth + 1)
      .flat()
      .filter((other) => other !== folder);
    const pattern = {
      regex: `^(\\.\\./)+(${forbidden.join("|") || "cli"})/`,
      message: "Imports point one way: cli → roles → runtime, streams, storage, query → spec → support.",
    };
    return {
      files: [`src/${folder}/**`],
      ignores: UNTYPED,
      rules: { "no-restricted-imports": ["error", { patterns: folder === "cli" ? [] : [pattern] }] },
    };
  }),
);

export default defineConfig(
  { ignores: ["dist/"] },
  js.configs.recommended,
  typescript.configs.strictTypeChecked,
  {
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      complexity: ["error", 14],
      eqeqeq: "error",
      "max-depth": ["error", 3],
      "max-params": ["error", 4],
      "no-undef": "off",
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
    },
  },
  importDirection,
  // A table of cases hands a test one parameter for each column.
  { files: ["**/*.test.ts"], rules: { "max-params": "off" } },
  { files: UNTYPED, extends: [typescript.configs.disableTypeChecked] },
);
