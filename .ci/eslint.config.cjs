const js = require("@eslint/js");
const globals = require("globals");

// A page's scripts are joined into one, and so share their top-level names.
module.exports = [js.configs.recommended, { languageOptions: { sourceType: "script", globals: globals.browser } }];
