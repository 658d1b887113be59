import {
  DeleteObjectCommand,
  GetObjectCommand,
  type GetObjectCommandOutput,
  HeadObjectCommand,
  type HeadObjectOutput,
  ListObjectsV2Command,
  PutObjectCommand,
  S3Client,
  type S3ServiceException,
} from '@aws-sdk/client-s3';
import { sha256 } from '../digest.ts';
import { type AwsConnection, boundedCall, type CallOptions, clientConfig, retryingUnanswered } from './aws-client.ts';
import { heldObject } from './held-object.ts';
import { checkKey } from './keys.ts';
import { type Body, checkedBody } from './s3-body.ts';
import type { ByteRange, ObjectInfo, PutCondition, Store, StoredObject, VersionedInfo } from './store.ts';

/** The slowest link that a put is given time for: 2 MB a second. */
const SLOWEST_BYTES_PER_MS = 2000;
const CONFLICT_RETRIES = 4;
const WRITE_ID = 'ne-write-id';

/** The store on S3, or on any service that has its conditional writes. It runs on Node and in a Worker. */
export class S3Store implements Store {
  readonly #client: S3Client;
  readonly #bucket: string;
  readonly #timeoutMs: number;

  constructor(bucket: string, connection: AwsConnection) {
    this.#bucket = bucket;
    this.#timeoutMs = connection.timeoutMs;
    this.#client = new S3Client({
      ...clientConfig(connection),
      forcePathStyle: connection.endpoint !== undefined,
      // Not every S3 has these checksums, and the signature already covers a put's SHA-256.
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
      expectContinueHeader: false,
    });
    this.#client.middlewareStack.add(retryingUnanswered, { step: 'deserialize', priority: 'high' });
  }

  async get(key: string, range?: ByteRange): Promise<StoredObject | undefined> {
    const command = new GetObjectCommand({ ...this.#name(key), Range: range && rangeHeader(range) });
    return this.#call(async (options) => {
      try {
        const reply = await this.#client.send(command, options);
        const { ContentLength = 0, ContentRange } = reply;
        const size = ContentRange ? Number(ContentRange.split('/')[1]) : ContentLength;
        const [first, info] = [range?.first ?? 0, { ...describe(key, reply), size }];
        const resume = (received: number): Promise<Body> =>
          this.#readAgain(info, { first: first + received, last: first + ContentLength - 1 });
        return { ...info, ...checkedBody(bodyOf(reply), ContentLength, this.#timeoutMs * 3, resume) };
      } catch (error) {
        if ((error as Error).name === 'NoSuchKey') return undefined;
        if (statusOf(error) !== 416) throw error;
        // The object is shorter than its record says. Its true size lets the caller see the damage.
        const info = await this.head(key);
        return info && heldObject(info, new Uint8Array());
      }
    });
  }

  async head(key: string): Promise<VersionedInfo | undefined> {
    const reply = await this.#head(key);
    return reply && describe(key, reply);
  }

  async put(key: string, bytes: Uint8Array, condition?: PutCondition): Promise<string | undefined> {
    const writeId = crypto.randomUUID();
    const command = new PutObjectCommand({
      ...this.#name(key),
      Body: bytes,
      ContentType: 'application/octet-stream',
      Metadata: { [WRITE_ID]: writeId },
      ...(condition && ('ifVersion' in condition ? { IfMatch: condition.ifVersion } : { IfNoneMatch: '*' })),
    });
    signWithDigest(command, await sha256(bytes));

    return this.#call(
      async (options) => {
        for (let conflicts = 0; ; conflicts++) {
          try {
            return versionOf(await this.#client.send(command, options));
          } catch (error) {
            // 409: another write to the key was in flight, and S3 has not judged the condition.
            if (statusOf(error) === 409 && conflicts < CONFLICT_RETRIES) continue;
            if (!condition || (statusOf(error) !== 412 && (error as Error).name !== 'NoSuchKey')) throw error;
            if (conflicts === 0 && (error as S3ServiceException).$metadata.attempts === 1) return undefined;
            // An earlier attempt may have been stored and only its reply lost. Then this one lost to itself.
            const stored = await this.#head(key);
            return stored?.Metadata?.[WRITE_ID] === writeId ? versionOf(stored) : undefined;
          }
        }
      },
      Math.ceil(bytes.length / SLOWEST_BYTES_PER_MS),
    );
  }

  async delete(key: string): Promise<void> {
    const command = new DeleteObjectCommand(this.#name(key));
    await this.#call((options) => this.#client.send(command, options));
  }

  async *list(prefix: string, after?: string): AsyncIterable<ObjectInfo> {
    let token: string | undefined;
    do {
      const start = token ? { ContinuationToken: token } : { StartAfter: after || undefined };
      const command = new ListObjectsV2Command({ Bucket: this.#bucket, Prefix: prefix, ...start });
      const page = await this.#call((options) => this.#client.send(command, options));
      // Some S3-compatible services sort by locale, not by bytes.
      yield* (page.Contents ?? [])
        .map(({ Key = '', Size = 0, LastModified = new Date() }) => ({ key: Key, size: Size, modified: LastModified }))
        .sort((a, b) => (a.key < b.key ? -1 : 1));
      token = page.IsTruncated ? page.NextContinuationToken : undefined;
    } while (token);
  }

  /** Only from the same version, or a record could be pieced together from two. */
  async #readAgain({ key, version }: VersionedInfo, range: ByteRange): Promise<Body> {
    const command = new GetObjectCommand({ ...this.#name(key), Range: rangeHeader(range), IfMatch: version });
    return bodyOf(await this.#call((options) => this.#client.send(command, options)));
  }

  #head(key: string): Promise<HeadObjectOutput | undefined> {
    const command = new HeadObjectCommand(this.#name(key));
    return this.#call((options) =>
      this.#client
        .send(command, options)
        .catch((error) => (statusOf(error) === 404 ? undefined : Promise.reject(error))),
    );
  }

  #name(key: string): { Bucket: string; Key: string } {
    return { Bucket: this.#bucket, Key: checkKey(key) };
  }

  #call<T>(call: (options: CallOptions) => Promise<T>, extraMs = 0): Promise<T> {
    return boundedCall('store', this.#timeoutMs + extraMs, call);
  }
}

function rangeHeader({ first, last }: ByteRange): string {
  return `bytes=${first}-${last}`;
}

function bodyOf(reply: GetObjectCommandOutput): Body {
  return reply.Body?.transformToWebStream() ?? new Blob().stream();
}

function statusOf(error: unknown): number | undefined {
  return (error as Partial<S3ServiceException>).$metadata?.httpStatusCode;
}

/** The ETag without its quotes, which Ceph refuses in If-Match. */
function versionOf({ ETag }: { ETag?: string }): string {
  if (!ETag) throw Object.assign(new Error('The reply has no ETag.'), { name: 'MissingETag' });
  return ETag.replaceAll('"', '');
}

function describe(key: string, reply: HeadObjectOutput): VersionedInfo {
  return { key, size: reply.ContentLength ?? 0, modified: reply.LastModified ?? new Date(), version: versionOf(reply) };
}

/** Left to itself the signer hashes the body at each attempt, on Node's main thread, and in a Worker from a copy. */
function signWithDigest(command: PutObjectCommand, digest: string): void {
  command.middlewareStack.add(
    (next) => (args) => {
      (args.request as { headers: Record<string, string> }).headers['x-amz-content-sha256'] = digest;
      return next(args);
    },
    { step: 'build' },
  );
}
