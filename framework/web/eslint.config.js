import js from "@eslint/js";

export default [
  js.configs.recommended,
  {
    files: ["src/**"],
    rules: {
      // tsc checks names, and knows the browser's.
      "no-undef": "off",
      curly: "error",
      eqeqeq: "error",
      "prefer-const": "error",
      "no-shadow": "error",
      "max-lines": ["error", 400],
      "max-lines-per-function": ["error", 70],
      "no-restricted-syntax": [
        "error",
        {
          selector: "ImportDefaultSpecifier, ImportNamespaceSpecifier",
          message: "The build joins the modules into one script, so import by name.",
        },
        {
          selector: "Identifier[name=/^(innerHTML|outerHTML|insertAdjacentHTML)$/]",
          message: "Users' text must stay text: build nodes with element().",
        },
      ],
    },
  },
];
