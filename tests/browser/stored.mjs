// Reads and writes the app's database, as docs/keeping.md lays it out.

/** In the page. With a value it writes, and without it reads. */
function reach([name, key, value]) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open('wirebench');
    opening.onerror = reject;
    opening.onsuccess = ({ target: { result: database } }) => {
      const transaction = database.transaction(name, 'readwrite');
      const store = transaction.objectStore(name);
      const stored = Array.isArray(value) ? new Uint8Array(value) : value;
      const request = value === undefined ? store.get(key) : store.put(stored, key);
      transaction.oncomplete = async () => {
        const found = request.result;
        resolve(found instanceof Blob ? new Uint8Array(await found.arrayBuffer()) : found);
      };
      database.close();
    };
  });
}

export const stored = (page, key) => page.evaluate(reach, ['texts', key]);

export const store = (page, key, text) => page.evaluate(reach, ['texts', key, text]);

export const storeBytes = (page, id, bytes) => page.evaluate(reach, ['parts', [id, 0], [...bytes]]);

/** The bytes that the database has of the recording that Live shows. */
export async function storedRecording(page) {
  const { value: id } = JSON.parse((await stored(page, 'shown.live')) ?? '{"value":""}');
  const parts = [];
  for (let part; (part = await page.evaluate(reach, ['parts', [id ?? '', parts.length]]));) {
    parts.push(Buffer.from(part));
  }
  return Buffer.concat(parts);
}

/** Has every write fail as in a full store, until the function that this returns is called. */
export async function fillStore(page) {
  const original = await page.evaluateHandle(() => IDBObjectStore.prototype.put);
  await page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException('full', 'QuotaExceededError');
    };
  });
  return () => original.evaluate((put) => void (IDBObjectStore.prototype.put = put));
}
