import type { CodeInfo } from './code-info.ts';

/** The command line and the client library raise these. The service never does, so a status only classes the fault. */
function code(status: number, title: string, fix: string): CodeInfo {
  return { status, title, fix };
}

export const CLIENT_CODES = {
  invalid_usage: code(400, 'The command line is wrong', 'See `ne-cloud --help`.'),
  service_unreachable: code(503, 'The service did not answer', 'Check NE_URL, or start a service: `ne-cloud serve`.'),
  unexpected_reply: code(
    502,
    'The reply does not come from an ne-cloud service',
    'Check NE_URL, and any proxy on the way.',
  ),
  digest_mismatch: code(502, 'A download does not match its digest', 'Try again. If it lasts, suspect a proxy.'),
  consent_required: code(403, 'The app asks for a permission that it was not given', 'To give it, run with --allow.'),
  file_denied: code(
    403,
    'The program was denied one of your files (a warning)',
    'Its manifest must depend on ne_filesystem.',
  ),
  cannot_run: code(500, 'This machine cannot run the program', 'Run it with `--arch wasm`.'),
  compile_failed: code(422, 'A source file did not compile', 'Fix what the compiler reported.'),
  unsupported_flag: code(
    400,
    'A flag of the compiler or linker cannot work',
    'Leave it out. docs/authors/porting.md lists such flags.',
  ),
  missing_library: code(
    422,
    'The linker cannot find a library',
    'Build it under `ne-cloud env` and name its folder with -L, or fetch it with `ne-cloud install`. This machine’s own libraries cannot be used.',
  ),
  tool_missing: code(500, 'A tool that the command needs is missing', 'Install it, and try again.'),
  local_file_error: code(
    500,
    'A local file cannot be read or written',
    'Check the path, its permissions and the disk.',
  ),
  folder_in_use: code(
    409,
    'A package’s folder is there already, and holds other files',
    'Move the folder away, and try again.',
  ),
} as const satisfies Record<string, CodeInfo>;
