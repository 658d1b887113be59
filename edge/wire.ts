// Where Cloudflare stands between the API and the client, and would change what one says to the other.

declare const FixedLengthStream: new (length: number) => TransformStream<Uint8Array, Uint8Array>;

/** Cloudflare offers a Worker Brotli whatever the client accepts, and keeps the client's own header aside. */
export function withClientEncodings(request: Request): Request {
  const { cf } = request as { cf?: { clientAcceptEncoding?: string } };
  if (!cf || request.method === 'POST') return request;
  const headers = new Headers(request.headers);
  headers.set('accept-encoding', cf.clientAcceptEncoding || 'identity');
  return new Request(request, { headers });
}

/** A Worker ignores the Content-Length of any other stream, and without it a body cut short could pass for whole. */
export function withLength(body: ReadableStream<Uint8Array>, length: number): ReadableStream<Uint8Array> {
  const { readable, writable } = new FixedLengthStream(length);
  // A failure reaches the reader through the stream.
  body.pipeTo(writable).catch(() => undefined);
  return readable;
}

export function downloadResponse(
  body: BodyInit | null,
  init: { status: number; headers: Record<string, string> },
): Response {
  const sized = body instanceof ReadableStream ? withLength(body, Number(init.headers['content-length'])) : body;
  // Without `manual`, a body that says it is Brotli is compressed a second time.
  return new Response(sized, { ...init, encodeBody: 'manual' } as ResponseInit);
}
