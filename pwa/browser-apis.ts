/**
 * Fails if the app uses a web API or a built-in that a browser of package.json's `browserslist` lacks. The
 * build lowers syntax, and adds no API. Linters that go by names miss a method such as `element.checkVisibility`,
 * so this asks TypeScript what each name is, and MDN's data who has it.
 */
import data, { type CompatStatement, type Identifier } from "@mdn/browser-compat-data/forLegacyNode";
import browserslist from "browserslist";
import { join, relative } from "node:path";
import ts from "typescript";

/** What the app does without where it is missing. A call written as `api?.()` needs no entry. */
const OPTIONAL = new Set([
  "changedTouches", // Only a touch screen gives the event.
  "imageSmoothingQuality", // A hint.
  "share", // The button is shown only where it exists.
]);
const MDN_NAMES: Record<string, string> = { ios_saf: "safari_ios" };

// Of each browser the newest version comes first, so the oldest stays.
const oldest = new Map(browserslist().map((entry) => entry.split(/[ -]/, 2) as [string, string]));
const isAfter = (a: string, b: string) => a.localeCompare(b, "en", { numeric: true }) > 0;

function lacking({ support }: CompatStatement): string[] {
  const has = (browser: string, version: string) =>
    [support[(MDN_NAMES[browser] ?? browser) as keyof typeof support] ?? []].flat().some((each) => {
      const plain = !(each.flags || each.prefix || each.alternative_name);
      const gone = each.version_removed && !isAfter(each.version_removed, version);
      return plain && !gone && each.version_added && !isAfter(each.version_added.replace("≤", ""), version);
    });
  return [...oldest].filter(([browser, version]) => !has(browser, version)).map((each) => each.join(" "));
}

/** `owners` are TypeScript's names for the type and its ancestors. */
function lookUp(name: string, owners: string[]): CompatStatement | undefined {
  const all: Record<string, Identifier | undefined> = { ...data.api, ...data.javascript.builtins };
  const entries = owners.map((owner) => all[owner.replace(/^Readonly|Constructor$/, "")]);
  const members = entries.map((entry) => entry?.[name] ?? entry?.[`${name}_static`]);
  return (members.find(Boolean) ?? (owners.includes("Window") ? all[name] : undefined))?.__compat;
}

const { config } = ts.readConfigFile(join(import.meta.dirname, "tsconfig.json"), ts.sys.readFile);
const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, import.meta.dirname);
const files = process.argv.length > 2 ? process.argv.slice(2) : fileNames;
const program = ts.createProgram(files, options);
const checker = program.getTypeChecker();

function ancestry(type: ts.Type): string[] {
  const parents = type.isUnionOrIntersection() ? type.types : (type.getBaseTypes() ?? []);
  return [type.getSymbol()?.name ?? "", ...parents.flatMap(ancestry)];
}

function compatOf(node: ts.Identifier): CompatStatement | undefined {
  const declared = checker.getSymbolAtLocation(node)?.valueDeclaration;
  if (!declared || !program.isSourceFileDefaultLibrary(declared.getSourceFile())) return undefined;
  const { parent } = node;
  if (!ts.isPropertyAccessExpression(parent) || parent.name !== node) return lookUp(node.text, ["Window"]);
  const owner = checker.getApparentType(checker.getTypeAtLocation(parent.expression).getNonNullableType());
  return lookUp(node.text, [parent.expression.getText(), ...ancestry(owner)]);
}

function isOptional({ text, parent }: ts.Identifier): boolean {
  const use = parent.parent;
  return (
    OPTIONAL.has(text) || (ts.isCallExpression(use) && use.expression === parent && !!use.questionDotToken)
  );
}

function visit(node: ts.Node): void {
  if (ts.isTypeNode(node)) return;
  const compat = ts.isIdentifier(node) && !isOptional(node) && compatOf(node);
  const browsers = compat ? lacking(compat) : [];
  if (browsers.length) {
    const file = node.getSourceFile();
    const line = file.getLineAndCharacterOfPosition(node.getStart()).line + 1;
    console.error(
      `${relative(".", file.fileName)}:${line}: ${node.getText()} is not in ${browsers.join(", ")}`,
    );
    process.exitCode = 1;
  }
  ts.forEachChild(node, visit);
}

for (const name of files) visit(program.getSourceFile(name)!);
