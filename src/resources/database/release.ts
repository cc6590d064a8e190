const pause = () => new Promise((resolve) => setTimeout(resolve));

/**
 * libsql leaves a statement that met a lock open until it is collected, and until then no transaction
 * on its connection can commit. Kysely gives no way to reach it, so this brings on a collection: large
 * buffers do that, and take no memory while they are untouched.
 */
export async function releaseStatements(): Promise<void> {
  const witness = new WeakRef({});
  for (let round = 0; round < 20; round++) {
    await pause();
    for (let count = 0; count < 3; count++) new ArrayBuffer(2 ** 26);
    await pause();
    if (!witness.deref()) break;
  }
  await pause();
}
