import type { CodeInfo } from './code-info.ts';

function unreadable(title: string, fix: string): CodeInfo {
  return { status: 400, title, fix };
}

function refusal(title: string, fix: string): CodeInfo {
  return { status: 422, title, fix };
}

/** A setting can be raised, so the same upload may pass later. */
function overLimit(title: string, fix: string): CodeInfo {
  return { status: 413, title, fix, transient: true };
}

/** Publishing can change the answer, so the same upload may pass later. */
function unresolved(title: string, fix: string): CodeInfo {
  return { status: 422, title, fix, transient: true };
}

/** For someone who may not have run clang yet. Debian's package, which the set-up installs, has no plain `clang`. */
export const EMIT_LLVM =
  'Compile the source with `clang -emit-llvm -c` (it may be installed as `clang-22`), and zip the .bc files.';

export const FORMAT_CODES = {
  not_a_zip: unreadable('The file is not a zip', 'A .ne is a zip of LLVM modules: `zip main.ne main.bc`.'),
  truncated_archive: unreadable('The archive is cut short', 'Make or copy the file again, and send all of it.'),
  mangled_archive: unreadable(
    'The archive was sent as text',
    'Send it with `curl -F app=@main.ne` or `curl --data-binary @main.ne`, not `curl -d`.',
  ),
  corrupt_archive: unreadable('The archive is damaged', 'Zip the files again.'),
  crc_mismatch: unreadable('An entry does not match its CRC', 'Zip the files again.'),
  encrypted_archive: refusal('The archive is encrypted', 'Zip the files again with no password.'),
  unsupported_compression: refusal(
    'An entry is compressed with an unsupported method',
    'Zip the files again with Deflate, as `zip -r` does, or store them.',
  ),
  unsafe_path: refusal(
    'An entry has a path that is not safe to unpack',
    'Zip the files from inside their folder, so that every path is plain and relative.',
  ),
  symbolic_link: refusal('An entry is a symbolic link', 'Zip the file itself: leave out `zip -y`.'),
  duplicate_entry: refusal('Two entries have one name', 'Remove or rename one of them.'),
  reserved_path: refusal(
    'A data file has a name that bundles keep for the program, such as `app`',
    'Rename or remove it.',
  ),
  no_modules: refusal('The archive holds no LLVM module', EMIT_LLVM),
  not_bitcode: refusal('A .bc or .ll file holds something else', EMIT_LLVM),
  native_object: refusal(
    'An object file holds machine code',
    'Build it from C or C++ source under `ne-cloud env`, or with `clang -emit-llvm -c`. For assembly, turn on the project’s portable code.',
  ),
  invalid_library: refusal(
    'A static library cannot be read',
    'Make it again with `ar`. A thin archive needs its members beside it, at the paths that it names.',
  ),
  misplaced_platform_file: refusal(
    '_platform_specific/ holds code, or a file that is in no target’s folder',
    'Put data files in _platform_specific/<arch>/, where <arch> is wasm, x86-64, arm64, windows-x86-64, riscv64 or all.',
  ),
  unused_platform_folder: refusal(
    'A folder under _platform_specific/ goes into no bundle (a warning)',
    'Name it wasm, x86-64, arm64, windows-x86-64, riscv64 or all, or map it with a `platform` entry in manifest.yaml.',
  ),
  data_file_moved: refusal(
    'A library’s data file has the same path as another, and was moved (a warning)',
    'Rename one of the files if the library reads it.',
  ),
  missing_header: refusal(
    'A header includes a file that is not packed (a warning)',
    'Put the file in the archive, where the header looks for it. `ne-cloud build` does so for the headers it is given.',
  ),
  secret_file: refusal(
    'A file seems to hold a secret, and can be downloaded (a warning)',
    'Leave it out, as with `zip -r app.ne . -x .env`. If it was sent, replace the secret, and have the build taken down.',
  ),
  invalid_manifest: refusal(
    'The manifest has a mistake',
    'A manifest is a list of entries such as `- dependency: {name: libc, major: 1}`.',
  ),
  unlinked_code: refusal(
    'A file holds code, but is taken as data (a warning)',
    'To link it, compile it with `-emit-llvm` or `-flto`, and name it .bc or .o.',
  ),
  unusable_plug_in: refusal(
    'A library in the archive is one that `dlopen` will refuse (a warning)',
    'Mend what the message names. Make a plug-in with `ne-cloud cc -shared`, or zip its bitcode and name that *.so.',
  ),
  misnamed_manifest: refusal(
    'A file looks like the manifest, but has another name or place (a warning)',
    'Name it manifest.yaml, and put it at the top of the archive.',
  ),
  guessed_encoding: refusal(
    'A package’s description or README is in an old code page, and may show wrongly (a warning)',
    'Save the file as UTF-8.',
  ),
  invalid_about: refusal(
    'Part of the manifest’s `about` pragma cannot be used (a warning)',
    'Its fields are `description`, `license` and `homepage`. Put text that has a comma or a colon in quotes.',
  ),
  invalid_release_name: unreadable(
    'A package’s name or version is not valid',
    'Name the file name_major.minor.patch.ne, such as lua_5.4.4.ne. A name has up to 64 of a-z, 0-9, `_`, `-` and `.`.',
  ),
  invalid_tarball: unreadable(
    'The npm tarball cannot be published',
    'Run `npm pack` in a folder that holds package.json, one .ne and its headers.',
  ),
  archive_too_large: overLimit(
    'The archive is too large',
    'Leave out what is not needed, or raise NE_MAX_UPLOAD_BYTES.',
  ),
  unpacked_too_large: overLimit(
    'The archive unpacks to too much',
    'Leave out what is not needed, or raise NE_MAX_UNPACKED_BYTES.',
  ),
  too_many_entries: overLimit('The archive has too many entries', 'Pack fewer files, or raise NE_MAX_ENTRIES.'),
  nesting_too_deep: overLimit(
    'Archives are nested too deeply',
    'Publish the inner ones as packages, or raise NE_MAX_NESTING.',
  ),
  manifest_too_large: overLimit('The manifest is too large', 'Shorten it, or raise NE_MAX_MANIFEST_BYTES.'),
  too_many_packages: overLimit('The build needs too many packages', 'Depend on fewer, or raise NE_MAX_PACKAGES.'),
  missing_package: unresolved(
    'A dependency is neither built in nor published',
    'Publish it first, or say `require: none` if the program can run without it.',
  ),
  missing_version: unresolved(
    'No published version of a dependency matches',
    'Ask for a version that is published, or publish the one asked for.',
  ),
  version_conflict: unresolved(
    'Two dependencies need different versions of one package',
    'A build holds one version of a package. Leave out `minor` and `patch`, or move both to the same major.',
  ),
  incompatible_change: refusal(
    'A library has changed a function or variable that its users depend on',
    'The library’s owner can yank that version, and publish it under a new major. Or compile the code that uses it again.',
  ),
  resolution_too_complex: unresolved(
    'Too many combinations of versions were tried',
    'Narrow the search by giving `minor` and `patch` in manifest.yaml.',
  ),
  optional_package_absent: unresolved(
    'A dependency with `require: none` was left out (a warning)',
    'Nothing, if the program can run without it. Otherwise publish it.',
  ),
  package_shadowed: unresolved(
    'A built-in package was used, and a published one has the same name (a warning)',
    'Nothing, if the built-in one is meant. Otherwise publish the other under a new name.',
  ),
  not_on_wasm: unresolved(
    'The app requires a package that only its native programs have (a warning)',
    'Run a native program. `ne-cloud run` and the page do not start the Wasm one.',
  ),
  permission_required: unresolved(
    'A dependency needs a permission that the app does not ask for',
    'Add the package that holds the permission to the app’s own manifest.yaml.',
  ),
} as const satisfies Record<string, CodeInfo>;
