import js from "@eslint/js";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** The folders of src/, from the top: each imports only from those after it. */
const LAYERS = [
  "cli",
  "web",
  "io",
  "cluster",
  "library",
  "plots",
  "table",
  "studies",
  "run",
  "tuning",
  "techniques",
  "kernel",
  "config",
  "model",
  "statistics",
  "physics",
  "support",
];
const NODE_LAYERS = ["cli", "io", "cluster"];
/** The same for assembly/, under its exports. Folders in one entry import nothing from each other. */
const KERNEL_LAYERS = [
  ["methods"],
  ["estimators", "moves"],
  ["chain"],
  ["factors"],
  ["hamiltonian"],
  ["pairs"],
  ["geometry"],
  ["host"],
  ["math"],
];
/** In those folders only the factors and these files may name a particular factor. */
const FUSED = ["assembly/moves/fused-loops.ts"];
/** What these compute decides a trajectory or a digit. */
const REPRODUCIBLE = LAYERS.slice(LAYERS.indexOf("run"));
const ENGINE_DEPENDENT = [
  "exp",
  "expm1",
  "log",
  "log2",
  "log10",
  "log1p",
  "pow",
  "cbrt",
  "hypot",
  "sin",
  "cos",
  "tan",
  "tanh",
  "sinh",
  "cosh",
  "asin",
  "acos",
  "atan",
  "atan2",
  "random",
];

const layering = LAYERS.map((layer, depth) => {
  const above = layer === "cli" ? ["web"] : LAYERS.slice(0, depth);
  const patterns = [
    { regex: `^(\\.\\./)+(${above.join("|")})/`, message: "A folder imports only from those below it." },
  ];
  if (!NODE_LAYERS.includes(layer))
    patterns.push({ regex: "^node:", message: "Only the commands, the files and the cluster know Node." });
  patterns.push({ regex: "/assembly/(?!host/constants)", message: "The host shares only constants with the kernel." });
  return { files: [`src/${layer}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
});

function kernelRules(layer, barred, namesFactors) {
  const patterns = [
    {
      regex: `^(\\.\\./)+(${[...barred, "index", "probe"].join("|")})\\b`,
      message: "A folder imports only from those below it.",
    },
  ];
  if (!namesFactors)
    patterns.push({ regex: "/factors/(?!(factor|derivatives|list)$)", message: "Use the protocol, Factor." });
  return { files: [layer], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

const kernelLayering = KERNEL_LAYERS.flatMap((peers, depth) =>
  peers.flatMap((layer) => {
    const barred = KERNEL_LAYERS.slice(0, depth + 1)
      .flat()
      .filter((other) => other !== layer);
    const fused = FUSED.filter((file) => file.includes(`/${layer}/`));
    return [
      kernelRules(`assembly/${layer}/**`, barred, false),
      ...fused.map((file) => kernelRules(file, barred, true)),
    ];
  }),
);

/** A method's folder is imported only by the registry, and by itself. */
const KERNEL_METHODS = "(vmc|dmc|pigs)";
const kernelMethods = {
  files: ["assembly/**/*.ts"],
  ignores: ["assembly/methods/registry.ts"],
  rules: {
    "no-restricted-syntax": [
      "error",
      {
        selector: `Literal.source[value=/\\b${KERNEL_METHODS}\\b/]`,
        message: "Only methods/registry.ts names a method's parts.",
      },
    ],
  },
};

export default defineConfig(
  { ignores: ["build", "dist"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ["src/**/*.ts", "scripts/**/*.ts", "bench/**/*.ts"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  {
    files: ["assembly/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  {
    files: NODE_LAYERS.map((layer) => `src/${layer}/**`),
    rules: {
      "no-restricted-properties": ["error", { object: "AbortSignal", property: "timeout", message: "Use deadline." }],
    },
  },
  layering,
  kernelLayering,
  kernelMethods,
  {
    files: ["src/**/*.ts", "assembly/**/*.ts"],
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts"] },
      "import-x/resolver-next": [createNodeResolver({ extensions: [".ts"], extensionAlias: { ".js": [".ts"] } })],
    },
    rules: { "import-x/no-cycle": ["error", { ignoreExternal: true }] },
  },
  {
    files: REPRODUCIBLE.map((layer) => `src/${layer}/**`),
    rules: {
      "no-restricted-properties": [
        "error",
        ...ENGINE_DEPENDENT.map((property) => ({ object: "Math", property, message: "Use support/portable-math." })),
      ],
      "no-restricted-syntax": ["error", { selector: "[operator=/^\\*\\*=?$/]", message: "Use support/portable-math." }],
    },
  },
);
