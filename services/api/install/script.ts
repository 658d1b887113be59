// The script that `/install/<name>@<range>` answers with. Of a package it holds only the name and the version, whose
// forms are checked when they are published. File names come later, in a list that it reads as data.
import { quoteWord } from '../page/browser/shell-words.ts';

export interface Installation {
  /** The service's URL, with no slash at the end. */
  service: string;
  name: string;
  version: string;
  build: string;
  /** The native targets that the service offers. */
  targets: string;
  /** Shown before anything is downloaded. */
  permissions: string;
  /** Shown on a machine that has no native program. */
  elsewhere: string;
  /** Whether downloads need a token. If not, none is sent. */
  isPrivate: boolean;
}

const FUNCTIONS = `
say() { printf '%s\\n' "$@"; }
has() { command -v "$1" >/dev/null 2>&1; }
fail() { say "error: $1" >&2; exit 1; }

# For sh, whatever the text holds.
quoted() { printf "'%s'" "$(say "$1" | sed "s/'/'\\\\\\\\''/g")"; }

digest_of() {
  if has sha256sum; then sha256sum; elif has shasum; then shasum -a 256; else openssl dgst -sha256 -r; fi <"$1"
}

# Sets status, to 000 if the transfer broke.
request() {
  if has curl; then
    # The token stays off the command line, which other users can read.
    status=$(say "\${token:+header = \\"Authorization: Bearer $token\\"}" |
      curl -gsS -K - -o "$2" -w '%{http_code}' "$service$1") || status=000
  elif wget -qS -O "$2" \${token:+--header "Authorization: Bearer $token"} "$service$1" 2>"$work/headers"; then
    status=200
  else
    status=$(sed -n 's|^ *HTTP/[0-9.]* \\([45][0-9][0-9]\\).*|\\1|p' "$work/headers" | tail -n 1)
  fi
}

# A target that is built on first request may take longer than the service holds a request.
download() {
  tries=0
  while request "$1" "$2"; [ "$status" = 503 ] || [ "$status" = 429 ]; do
    [ $((tries += 1)) -lt 100 ] || break
    [ "$tries" -gt 1 ] || say "Waiting for the service, which may still be building it."
    sleep 2
  done
  case $status in
    200) ;;
    401) fail "$service needs a token. Set NE_TOKEN for sh, and try again." ;;
    000 | '') fail "$service$1 could not be downloaded. If that is not the service's address, its proxy must set X-Forwarded-Host." ;;
    *) fail "$service$1 answered $status. $(sed -n 's/^  "detail": "\\(.*\\)",*$/\\1/p' "$2" 2>/dev/null)" ;;
  esac
}

download_checked() {
  download "$1" "$2"
  case $(digest_of "$2") in "$3 "*) ;; *) fail "$service$1 does not have the digest that it should." ;; esac
}

choose_target() {
  case $(uname -s)/$(uname -m) in
    Linux/x86_64 | Linux/amd64) target=x86-64 ;;
    Linux/aarch64 | Linux/arm64) target=arm64 ;;
    Linux/riscv64) target=riscv64 ;;
    *) target=none ;;
  esac
  case " $targets " in *" $target "*) return ;; esac
  fail "There is no program to install on $(uname -s) $(uname -m). $elsewhere"
}

download_bundle() {
  download_checked "/artifact/$build/$target.zip" "$work/app.zip" "$(sed -n '$s/  app\\.zip$//p' "$work/list")"
  LC_ALL=C.UTF-8 $unzip -q "$work/app.zip" -d "$work/files" </dev/null || fail "The download could not be unpacked."
  mv "$work/files/app" "$program"
}

download_each_file() {
  while IFS= read -r line; do
    digest=\${line%% *} file=\${line#*  }
    case $file in
      app) download_checked "/artifact/$build/$target" "$program" "$digest" ;;
      files/*)
        mkdir -p "$work/\${file%/*}"
        download_checked "/build/$build/files/$digest" "$work/$file" "$digest"
        ;;
    esac
  done <"$work/list"
  [ -f "$program" ] || fail "Installing for $target needs unzip or busybox."
}

download_all() {
  download "/install/$build/$target" "$work/list"
  program=$work/bin/$name
  mkdir "$work/bin" "$work/files"
  if has unzip; then unzip=unzip; elif has busybox; then unzip='busybox unzip'; else unzip=; fi
  if [ -n "$unzip" ]; then download_bundle; else download_each_file; fi
  chmod 755 "$program"
  rm -f "$work/list" "$work/headers" "$work/app.zip"
}

# A probe runs none of the app's own code.
write_launcher() {
  sandbox=require
  if ! NE_SANDBOX=probe "$program" </dev/null >/dev/null 2>&1; then
    sandbox=auto
    say "warning: this kernel lacks Landlock or seccomp, so it will not hold $name to its permissions." >&2
  fi
  private=$home/private/$(printf %s "$service" | tr -c 'A-Za-z0-9.-' _)
  say '#!/bin/sh' "$MARK\${work##*/}" \\
    "[ -n \\"\\$NE_PRIVATE_DIR\\" ] || NE_PRIVATE_DIR=$(quoted "$private")" \\
    "NE_FILES_DIR=$(quoted "$work/files")" \\
    "export NE_PRIVATE_DIR NE_FILES_DIR NE_COPIED_DIR=\\"\\$NE_FILES_DIR\\" NE_SANDBOX=\\"\\\${NE_SANDBOX:-$sandbox}\\"" \\
    "exec $(quoted "$program") \\"\\$@\\"" >"$1"
  chmod 755 "$1"
}

# The folder of the version that the launcher starts, if there is a launcher of ours.
installed() { sed -n "2s/^$MARK\\(version\\.[A-Za-z0-9]*\\)$/\\1/p" "$launcher" 2>/dev/null || :; }

clean_up() {
  rm -f "$next"
  [ "$(installed)" = "\${work##*/}" ] || rm -rf "$work"
}

# Until one rename, the version that was there before goes on working.
main() {
  choose_target
  has curl || has wget || fail "This needs curl or wget."
  has sha256sum || has shasum || has openssl || fail "This needs sha256sum, shasum or openssl, to check the download."
  case \${HOME-} in /*) ;; *) fail "HOME must name your home folder." ;; esac
  case \${XDG_DATA_HOME-} in /*) home=$XDG_DATA_HOME ;; *) home=$HOME/.local/share ;; esac
  home=$home/ne-cloud/installed/$name bin=$HOME/.local/bin
  launcher=$bin/$name next=$bin/.$name.$$
  if { [ -e "$launcher" ] || [ -h "$launcher" ]; } && [ -z "$(installed)" ]; then
    fail "$launcher is already there, and ne-cloud did not install it. Move it away, and try again."
  fi

  say "Installing $name $version for $target, from $service." "$permissions"
  mkdir -p "$home" "$bin"
  work=$(mktemp -d "$home/version.XXXXXX")
  trap clean_up EXIT
  trap 'exit 1' HUP INT PIPE TERM
  download_all
  write_launcher "$next"
  previous=$(installed)
  mv -f "$next" "$launcher"
  [ -z "$previous" ] || rm -rf "\${home:?}/$previous"

  say "Installed $launcher. To remove it, delete that and $home."
  case :$PATH: in *:"$bin":* | *:"$bin"/:*) ;; *) say "Add $bin to your PATH, to run it as $name." ;; esac
}
`;

/** The braces make the shell read all of it before it runs any, so a script that was cut off does nothing. */
export function installScript({ isPrivate, ...facts }: Installation): string {
  const settings = Object.entries(facts).map(([variable, value]) => `${variable}=${quoteWord(value)}`);
  return `#!/bin/sh
# Installs an app as ~/.local/bin/<name>. It needs no root.
{
set -eu
${settings.join('\n')}
token=${isPrivate ? `\${NE_TOKEN-}` : ''}
MARK='# Installed by ne-cloud, in '
${FUNCTIONS}
main
}
`;
}
