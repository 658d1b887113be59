/** Holds the address of a variadic call's arguments, from just before the call to the callee's first instruction. */
export const VARIADIC_ARGUMENTS = '__ne_variadic_arguments';
/** The function that every undefined `ne_` symbol stands for. */
export const ABSENT = '__ne_absent';
/** The first of these that a program defines is its entry point. */
export const ENTRY_NAMES = ['ne_core_main', 'main'];
/** Marks a call through a pointer that may not match its callee, and names what Wasm calls in its place. */
export const LOOSE_CALL = '__ne_loose';
export const CONSTRUCTORS = 'ne_constructors';
export const DESTRUCTORS = 'ne_destructors';

/** The section of the thread-local variables, and that of the records for those which are too large for it. */
export const THREAD_LOCALS = 'ne_thread_locals';
export const THREAD_EXTENTS = 'ne_thread_extents';
/** Holds how far a thread's copy of them is from the first thread's. */
export const THREAD_OFFSET = '__ne_thread_offset';
/** Every library starts its threads through this one. */
export const CREATE_THREAD = 'pthread_create';
export const STARTS_THREAD = /^((pthread_create|thrd_create|ne_system_start_thread)$|_ZNSt6thread15_M_start_thread)/;
/** A program that refers to one of these may end a thread by unwinding it. */
export const ENDS_THREAD = /^(pthread_exit|pthread_cancel|thrd_exit)$/;

/** The exception that is on its way up the stack, or null. */
export const PENDING_EXCEPTION = '__ne_pending_exception';
/** Every throw, in any language, goes through it. */
export const RAISE = '_Unwind_RaiseException';
/** Whatever rustc may add to the name, as it does to its other internal symbols. */
export const RUST_PERSONALITY = 'rust_eh_personality';

/** Defined by a module whose `catch` was dropped. It is not reserved, since the module's portable form must keep it. */
export const HAD_HANDLER = 'ne-cloud.had-handler';

/** Names that belong to the start-up code and the linkers. */
export function isReserved(name: string): boolean {
  return /^(__ne_|__wasm_|(_start|__stack_pointer|__indirect_function_table|__c_longjmp|__heap_base|__heap_end)$)/.test(
    name,
  );
}

/** A symbol's name in an object file. ELF reads `@` as a version, and Wasm's back end rewrites `main`. */
export function objectName(name: string): string {
  if (name === 'main') return '__ne_main';
  return name.replace(/^[^\w?]|[@%]/g, (letter) => `%${letter.charCodeAt(0).toString(16)}%`);
}

/** For a program's own symbol, where built-in code must not take it for the built-in one of that name. */
export const privateName = (name: string): string => `__ne_own.${name}`;

/** What stands in for `cpuid`, and for an instruction that the CPU it describes does not have. */
export const CPU_IDENTIFY = '__cpu_identify';
export const CPU_LACKS_INSTRUCTION = '__cpu_lacks_instruction';
/** A module that refers to one of these asks what the CPU has. */
export const CPU_QUESTIONS: string[] = [CPU_IDENTIFY, '__cpu_model', '__cpu_features2'];
