// Encodes a text in each of the ways in which editors save files.

const BYTE_ORDER_MARK = "\ufeff";

const utf16 = (text: string): Buffer => Buffer.from(text, "utf16le");

/** These encode as UTF-8 without and with a byte order mark, as UTF-16 LE and BE with one, as bare UTF-16 LE, and as Latin-1. */
export const encodings: ((text: string) => Buffer)[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(BYTE_ORDER_MARK + text),
  (text) => utf16(BYTE_ORDER_MARK + text),
  (text) => utf16(BYTE_ORDER_MARK + text).swap16(),
  utf16,
  (text) => Buffer.from(text, "latin1"),
];
