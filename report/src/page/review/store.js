// What the browser keeps of a review, so that it outlives a reload and a new report of the same record.

const STORE = {
  /** False once the browser has refused to read or to keep something. */
  works: true,

  /** The key of `part` for this record alone. All reports on a disk may share one storage. */
  keyOf: (part) => `atria ${part} ${DATA.identity}`,

  read(key, otherwise) {
    try {
      return JSON.parse(localStorage.getItem(key)) ?? otherwise;
    } catch (error) {
      this.works &&= error instanceof SyntaxError;
      return otherwise;
    }
  },

  /** Calls `changed` when another tab, which has the same record open, writes under `key`. */
  watch: (key, changed) => addEventListener("storage", (event) => event.key === key && changed()),

  write(key, value) {
    try {
      localStorage.setItem(key, JSON.stringify(value));
    } catch {
      this.works = false;
    }
  },
};
