const js = require("@eslint/js");
const globals = require("globals");

// The replay's scripts are joined into one page, and so share their top-level names.
module.exports = [js.configs.recommended, { languageOptions: { sourceType: "script", globals: globals.browser } }];
