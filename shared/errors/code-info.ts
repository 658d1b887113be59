/** A row of the table of codes. */
export interface CodeInfo {
  /** The HTTP status when the code ends a request. */
  status: number;
  title: string;
  /** What to do about it; also the hint, where the error has no better one. */
  fix: string;
  /** The cause can go away with no change to the upload, so uploading it again builds it again. */
  transient?: true;
}
