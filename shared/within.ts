/** Rejects with a TimeoutError if `work` takes longer. The work itself goes on. */
export function within<T>(milliseconds: number, work: Promise<T>): Promise<T> {
  let timer: ReturnType<typeof setTimeout>;
  const expiry = new Promise<never>((_, reject) => {
    const expire = (): void => reject(Object.assign(new Error('No answer in time.'), { name: 'TimeoutError' }));
    timer = setTimeout(expire, milliseconds);
  });
  return Promise.race([work, expiry]).finally(() => clearTimeout(timer));
}
