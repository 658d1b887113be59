import type { CodeInfo } from './code-info.ts';

function code(status: number, title: string, fix: string): CodeInfo {
  return { status, title, fix };
}

function passing(status: number, title: string, fix: string): CodeInfo {
  return { status, title, fix, transient: true };
}

const SEND_A_FILE = 'Send the file with `curl -F app=@main.ne`, or with `curl --data-binary @main.ne`.';

export const REQUEST_CODES = {
  invalid_request: code(400, 'A parameter is wrong', 'See /openapi.json for what the route takes.'),
  missing_upload: code(400, 'The request holds no file', SEND_A_FILE),
  wrong_form_field: code(400, 'The form has no single file in the field `app`', SEND_A_FILE),
  invalid_multipart: code(
    400,
    'The multipart body cannot be read',
    'Do not set Content-Type by hand: `curl -F` and FormData set it, with the boundary.',
  ),
  mangled_body: code(400, 'The body was sent as text, which damages a zip', SEND_A_FILE),
  incomplete_upload: code(400, 'The body ended early', 'Send it again.'),
  encoded_upload: code(415, 'The body has a Content-Encoding', 'Send the file as it is: a zip is already compressed.'),
  upload_too_large: code(413, 'The upload is too large', 'Move code into packages, or raise NE_MAX_UPLOAD_BYTES.'),
  route_not_found: code(404, 'There is no such route', 'See /openapi.json for the routes.'),
  method_not_allowed: code(405, 'The route does not take this method', 'Use a method from the Allow header.'),
  range_not_satisfiable: code(416, 'The range lies outside the file', 'Ask for bytes below the size in Content-Range.'),

  unauthorized: code(401, 'A valid token is needed', 'Send `Authorization: Bearer <secret>`, from NE_TOKENS.'),
  writes_disabled: code(401, 'The service takes no writes until it has tokens', 'Set NE_TOKENS to `owner:secret`.'),
  cross_site_request: code(
    403,
    'A service with no tokens takes writes only from its own machine and page',
    'Call it at localhost directly, or set NE_TOKENS.',
  ),
  admin_only: code(403, 'Only an administrator may do this', 'Use the token of an owner named in NE_ADMINS.'),
  rate_limited: code(429, 'Too many writes', 'Wait for Retry-After, or raise NE_MAX_WRITES_PER_MINUTE.'),
  too_many_pending_builds: code(429, 'Too many pending builds', 'Let some finish, or raise NE_MAX_PENDING_BUILDS.'),

  build_not_found: code(404, 'There is no such build', 'Upload the file first. Its hash is `sha256sum main.ne`.'),
  build_pending: code(503, 'The build has not finished', 'Ask again after Retry-After.'),
  build_failed: code(422, 'The build failed', 'Fix the errors that its diagnostics list, and upload again.'),
  build_taken_down: code(410, 'The build was taken down', 'Ask the administrator of the service.'),
  unknown_architecture: code(404, 'There is no such architecture', 'Use `wasm`, which runs on any CPU.'),
  build_is_library: code(
    404,
    'The upload is a library, so it has no program',
    'Download `portable`, or define `ne_core_main` (or `main`, with libc).',
  ),
  file_not_found: code(404, 'The build has no such data file', 'Take the URL from its app.nmf.'),

  missing_file_name: code(
    400,
    'The package was sent with no file name',
    'Use `curl -F app=@name_1.2.3.ne`, or add `?filename=name_1.2.3.ne` to a raw upload.',
  ),
  package_not_found: code(
    404,
    'There is no such package',
    'Look for it with `ne-cloud search WORDS`, or `GET /package?q=WORDS`.',
  ),
  version_not_found: code(404, 'The package has no such version', '`GET /package/<name>` lists its versions.'),
  package_name_reserved: code(403, 'The name belongs to a built-in package', 'Choose another name.'),
  not_package_owner: code(
    403,
    'The name belongs to another owner',
    'Use that owner’s token, choose another name, or have an administrator move it with `ne-cloud transfer`.',
  ),
  unknown_owner: code(400, 'The new owner has no token', 'Add the owner to NE_TOKENS first, or correct the name.'),
  readme_not_found: code(404, 'The version has no README', 'Publish one with README.md at the top of its archive.'),
  version_exists: code(409, 'The version is published with other bytes', 'Publish under a higher version.'),

  blob_damaged: passing(
    503,
    'A stored file is missing or damaged',
    'Upload the same `.ne` again. If the toolchain has changed since, refresh the build and use its new hash.',
  ),
  source_damaged: passing(422, 'A stored `.ne` is missing or damaged', 'Upload or publish the same file again.'),
  record_unreadable: passing(
    503,
    'A stored record is damaged, or comes from a newer version',
    'Upgrade the service, or restore the record from a backup.',
  ),
  translator_crashed: passing(
    422,
    'The build kept stopping its translator',
    'Give the translator more memory or time, and upload again.',
  ),
  internal_error: passing(500, 'The service has a fault', 'Try again. If it lasts, report it with the service’s log.'),
  service_unhealthy: passing(503, 'The service is not ready', 'See `checks` in the reply, and the service’s log.'),
  invalid_setting: code(
    503,
    'A setting is wrong',
    'Correct it as docs/operators/operations.md describes, and start again.',
  ),
} as const satisfies Record<string, CodeInfo>;
