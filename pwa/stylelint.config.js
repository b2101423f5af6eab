/** The CSS must work in every browser of package.json's `browserslist`. */

/** Hints, without which a page is whole. */
const features = ["properties.text-size-adjust", "properties.color-scheme.only_light"];

export default {
  plugins: ["stylelint-browser-compat"],
  rules: {
    "plugin/browser-compat": [true, { allow: { features, prefix: true, partialImplementation: true } }],
  },
};
