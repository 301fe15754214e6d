import javascript from "@eslint/js";

export default [
  javascript.configs.recommended,
  {
    languageOptions: { globals: { console: "readonly" } },
    rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" },
  },
];
