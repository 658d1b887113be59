/** What a program asks of the step after the link. */
export interface WasmNeeds {
  functionPointerCasts: boolean;
  startsThreads?: boolean;
  debug?: boolean;
}
