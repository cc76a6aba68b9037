/** As typed. With no name, the recipe runs once. */
export interface LotDraft {
  name: string;
  serials: string;
}

export const NO_LOT: LotDraft = { name: "", serials: "" };

export function lotOrder({ name, serials }: LotDraft): { lot?: string; serials?: string[] } {
  const list = serials
    .split(/[,;\n\t]/)
    .map((serial) => serial.replace(/\p{Cc}/gu, "").trim())
    .filter(Boolean);
  return { lot: name.trim() || undefined, serials: list.length > 0 ? list : undefined };
}

export const LotFields = ({ lot, setLot }: { lot: LotDraft; setLot(lot: LotDraft): void }) => (
  <div class="lot-fields">
    <div class="field">
      <label for="lot">Lot</label>
      <input
        id="lot"
        placeholder="none: one run"
        autocomplete="off"
        value={lot.name}
        onInput={(event) => setLot({ ...lot, name: event.currentTarget.value })}
      />
    </div>
    {(lot.name || lot.serials) && (
      <div class="field">
        <label for="serials">Serial numbers</label>
        <textarea
          id="serials"
          rows={2}
          placeholder="Type, paste or scan. Empty: ask for each"
          spellcheck={false}
          value={lot.serials}
          onInput={(event) => setLot({ ...lot, serials: event.currentTarget.value })}
        />
      </div>
    )}
  </div>
);
