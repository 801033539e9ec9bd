const utf16 = (text: string) => Buffer.from(text, "utf16le");

/** The ways in which editors save text: UTF-8 and UTF-16 with and without a mark, and Windows-1252. */
export const encodings = [
  (text: string) => Buffer.from(text),
  (text: string) => Buffer.from(`\ufeff${text}`),
  (text: string) => utf16(`\ufeff${text}`),
  (text: string) => utf16(`\ufeff${text}`).swap16(),
  utf16,
  (text: string) => Buffer.from(text, "latin1"),
];
