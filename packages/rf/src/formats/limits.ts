/** What a file may hold. A reader refuses more as soon as it sees it. */
export const FILE_LIMITS = Object.freeze({
  bytes: 512 * 2 ** 20,
  /** For everything but Touchstone, which alone is read without becoming a string. */
  textBytes: 64 * 2 ** 20,
  points: 1_000_001,
  ports: 128,
  columns: 1024,
});
