// The package has no types for this file.
declare module "@journeyapps/wa-sqlite/src/FacadeVFS.js" {
  export const FacadeVFS: new (name: string, module: unknown) => SQLiteVFS & { name: string };
}
