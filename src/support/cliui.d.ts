// Declares the part of cliui that text-table.ts uses. The package has no types of its own.
declare module "cliui" {
  interface Column {
    text: string;
    /** The column's width in characters. */
    width: number;
  }

  interface Layout {
    /** Adds a row. */
    div(...columns: Column[]): void;
    toString(): string;
  }

  export default function cliui(options: { width: number; wrap: boolean }): Layout;
}
