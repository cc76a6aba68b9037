import { InputError } from "@noisewave/core";

const MIB = 2 ** 20;
export const UPLOAD_LIMITS = { fileBytes: 64 * MIB, totalBytes: 256 * MIB, files: 1000 };

/** Files dropped on the page. They stay in memory until the console ends; a run stores the readings that it takes from them. */
export class DroppedFiles {
  readonly #files = new Map<string, Uint8Array>();

  get list(): { name: string; bytes: number }[] {
    return [...this.#files].map(([name, { length }]) => ({ name, bytes: length }));
  }

  add(name: string, bytes: Uint8Array): void {
    if (!/^[^/\\\p{Cc}]{1,255}$/u.test(name) || /^\.+$/.test(name))
      throw new InputError(`${JSON.stringify(name)} is not a plain file name. Rename the file.`);
    const others = this.list.filter((file) => file.name !== name);
    const { totalBytes, files } = UPLOAD_LIMITS;
    if (others.length >= files || others.reduce((sum, file) => sum + file.bytes, bytes.length) > totalBytes) {
      throw new InputError(
        `${name} does not fit: the console holds ${files} dropped files or ${totalBytes / MIB} MiB. Remove some, or copy them into the project's folder.`,
      );
    }
    this.#files.set(name, bytes);
  }

  read(name: string): Uint8Array {
    const bytes = this.#files.get(name);
    if (!bytes) throw new InputError(`There is no dropped file ${name}. Drop it on the page.`);
    return bytes;
  }

  clear(): void {
    this.#files.clear();
  }
}
