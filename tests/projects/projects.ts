// Debian's sources, unpatched, each built by its own build system. To add one, add a row.
import { NINJA } from '../support/third-party.ts';
import { because, debian, type Project } from './project.ts';
import { RUST_PROJECTS } from './rust-projects.ts';

const CONFIGURE = './configure && make';
const CMAKE = 'cmake -S . -B out -G Ninja -DCMAKE_BUILD_TYPE=Release && cmake --build out';
const CTEST = 'cd out && ctest';

/** For a tool that replaces a file by its packed form, and keeps its mode and its time. */
const inPlace = (suffix: string): string => `app -9 text; app -k binary; app -t text.${suffix}
  cp -p text.${suffix} again.${suffix}; app -d again.${suffix}
  app -c <again | app -dc | cksum
  head -c 999 binary.${suffix} >cut.${suffix}; app -t cut.${suffix} || echo "refused: $?"`;

export const PROJECTS: Record<string, Project> = {
  zlib: {
    source: debian('zlib_1.2.13.dfsg.orig.tar.bz2', '71feb7947e3c00ef125f83b79a4e529bde31171e5babe48b391f06758d1ab0a1'),
    build: CONFIGURE,
    check: 'make check && make install DESTDIR="$PWD/staged"',
    program: 'minigzipsh',
    job: 'app -9 text; app binary; cp text.gz again.gz; app -d again.gz; app -h <again | app -d | cksum',
  },
  bzip2: {
    source: debian('bzip2_1.0.8.orig.tar.gz', 'ab5a03176ee106d3f0fa90e381da478ddae405918153cca248e682cd0c4a2269'),
    build: 'make libbz2.a bzip2',
    check: 'make check',
    program: 'bzip2',
    job: inPlace('bz2'),
  },
  gzip: {
    source: debian('gzip_1.12.orig.tar.xz', 'ce5e03e519f637e1f814011ace35c4f87b33c0bbabeec35baf5fbd3479e91956'),
    build: CONFIGURE,
    check: 'make -k check',
    program: 'gzip',
    job: `${inPlace('gz')}\napp -l text.gz; mkdir tree; cp -p again tree; app -r tree`,
  },
  xz: {
    source: debian('xz-utils_5.4.1.orig.tar.xz', '5d9827aa1875b21c288f78864bb26d2650b436ea8d2cad364e4921eb6266a5a5'),
    build: CONFIGURE,
    check: 'make -k check',
    program: 'src/xz/xz',
    job: `${inPlace('xz').replace('-9', '-6')}\napp --robot -l text.xz; app --x86 --lzma2 -C sha256 -c binary | cksum
      app -T2 -1 --block-size=20000 -c again binary >blocks.xz; app -T2 -dc blocks.xz | cksum`,
  },
  lz4: {
    source: debian('lz4_1.9.4.orig.tar.gz', '0b0e3aa07c8c063ddf40b082bdf7e37a1562bda40a0ff5272957f3e987e0e54b'),
    build: 'make',
    check: 'make check',
    program: 'programs/lz4',
    job: 'app -9 -m text binary; app -t text.lz4; app -d text.lz4 again; app -c <again | app -dc | cksum',
  },
  zstd: {
    source: debian(
      'libzstd_1.5.4+dfsg2.orig.tar.xz',
      '8cf4bbb65e77ec348d052c8d6230eba66d435bddf64c8b5be2fcb16880c19953',
    ),
    build: 'make -C programs zstd',
    check: 'make check',
    program: 'programs/zstd',
    // Left to itself, it chooses another way to find matches where there is no SSE2.
    job: `${inPlace('zst').replace('-9', '-9 --row-match-finder')}\nsplit -b 2000 again part-; app --train part-* --maxdict=9000 -o words; app -D words part-aa
      cat again again again again binary | app -T2 -B600K -3 --no-row-match-finder | app -d | cksum`,
  },
  brotli: {
    source: debian('brotli_1.0.9.orig.tar.gz', 'f9e8d81d0405ba66d181529af42a3354f838c939095ff99930da6aa9cdf6fe46'),
    build: CMAKE,
    check: `${CTEST} && cmake --install . --strip --prefix staged`,
    program: 'out/brotli',
    job: 'app -q 9 text; app -q 11 binary; app -t text.br; app -d text.br -o again; app -1 <again | app -d | cksum',
  },
  jq: {
    source: debian('jq_1.6.orig.tar.gz', '3ba940b97571c866923f0409678033d33b5a98758dfc174fad8397ed908bc4d9'),
    build: 'autoreconf -fi && ./configure --disable-maintainer-mode --disable-docs --without-oniguruma && make',
    // It would use the host's Valgrind, which cannot run under a program's sandbox.
    check: 'make -k check NO_VALGRIND=1',
    knownFailures: { 'tests/onigtest': 'it needs Oniguruma, which the tarball lacks and the build leaves out' },
    program: 'jq',
    job: `app -R '{line: ., words: split(" ")}' text >lines.json
      app -s 'map(.words[]) | group_by(.) | map({word: .[0], count: length}) | sort_by(-.count)[:40]' lines.json
      app -n '[1e1000, 0.1 + 0.2, (2 | sqrt), (1e9 | todate), ("é" | @base64, @uri), ("2015-03-05T23:51:47Z" | fromdate)]'
      app . text || echo "refused: $?"`,
  },
  mawk: {
    source: debian(
      'mawk_1.3.4.20200120.orig.tar.gz',
      '7fd4cd1e1fae9290fe089171181bbc6291dfd9bca939ca804f0ddb851c8b8237',
    ),
    build: CONFIGURE,
    check: 'make -k check',
    program: 'mawk',
    job: `app '{ for (i = 1; i <= NF; i++) n[tolower($i)]++ } END { for (w in n) if (n[w] > 20) printf "%5d %s\\\\n", n[w], w > "counts" }' text
      app '/^#+ [A-Z]/ { gsub(/[aeiou]+/, "<&>"); print NR, $0, sqrt(NR) }' text`,
  },
  fribidi: {
    source: debian('fribidi_1.0.8.orig.tar.bz2', '94c7b68d86ad2a9613b4dcffe7bbeb03523d63b5b37918bdf2e4ef34195c1e6c'),
    build: 'meson setup out -Ddocs=false --buildtype=release && ninja -C out',
    check: 'meson test -C out -t 10 && DESTDIR="$PWD/staged" meson install -C out',
    program: 'out/bin/fribidi',
    files: { mixed: 'abc שלום (עולם) 123 def\nمرحبا بالعالم ١٢٣ [x]\n' },
    job: 'app --width 40 --levels --ltov mixed; app --rtl --nopad text >turned',
  },
  cmark: {
    source: debian('cmark_0.30.2.orig.tar.gz', '6c7d2bcaea1433d977d8fed0b55b71c9d045a7cdf616e3cd2dce9007da753db3'),
    build: CMAKE,
    check: CTEST,
    knownFailures: because(
      'it loads the shared library into the host’s Python',
      'spectest_library pathological_tests_library roundtriptest_library entity_library',
    ),
    program: 'out/src/cmark',
    job: 'for format in html man latex xml commonmark; do app --smart -t $format text >text.$format; done',
  },
  libdeflate: {
    source: debian('libdeflate_1.14.orig.tar.gz', '89e7df898c37c3427b0f39aadcf733731321a278771d20fc553f92da8d4808ac'),
    build: 'make',
    check: 'make check',
    failurePattern: /fatal error: '(\S+)' file not found/g,
    knownFailures: { 'zlib.h': 'its tests compare it with zlib, and the host’s cannot be used' },
    program: 'gzip',
    job: inPlace('gz'),
  },
  xxhash: {
    source: debian('xxhash_0.8.1.orig.tar.gz', '3bb6b7d6f30c591dd65aaaff1c8b7a5b94d81687998ca9400082c739a690436c'),
    build: 'make',
    check: 'make check',
    program: 'xxhsum',
    job: 'for kind in 0 1 2; do app -H$kind text binary; done >sums; app -c sums; app -H3 text',
  },
  tree: {
    source: debian('tree_2.1.0.orig.tar.gz', '0160c535bff2b0dc6a830b9944e981e3427380f63e748da96ced7071faebabf6'),
    build: 'make',
    program: 'tree',
    job: 'mkdir -p a/b a/c; cp -p text a/b; ln -s ../binary a/link; app -aF --dirsfirst; app -J -P "t*" a; app -sD --timefmt %F a/b | tail -n +2',
  },
  figlet: {
    source: debian('figlet_2.2.5.orig.tar.gz', 'bf88c40fd0f077dab2712f54f8d39ac952e4e9f2e1882f1195be9e5e4257417d'),
    build: 'make',
    check: 'make check',
    program: 'figlet',
    job: `{ printf 'flf2a$ 1 1 4 -1 0\\n'; for code in $(seq 32 133); do echo "$code|@@"; done; } >codes.flf
      head -n 40 text | app -d . -f codes -w 100 -c >banner`,
  },
  ninja: {
    source: NINJA,
    build: `${CMAKE} --target ninja`,
    program: 'out/ninja',
    files: {
      'build.ninja': `flags = -9
rule pack
  command = gzip $flags <$in >$out
  description = PACK $out
build text.gz: pack text
build binary.gz: pack binary | text.gz
  flags = -1
build all: phony text.gz binary.gz
`,
      'cycle.ninja': 'build a: phony b\nbuild b: phony a\n',
    },
    // Its tools, and a dry run. A real one would start processes.
    job: `for tool in 'targets all' 'commands all' 'inputs all' 'query text.gz' 'rules -d'; do app -t $tool; done
      app -t compdb | grep -v directory; app -t graph | grep -c -- '->'; app -n -v
      cp text text.gz; app -t clean; app -n -f cycle.ninja a || echo "refused: $?"`,
  },
  fmt: {
    source: debian('fmtlib_9.1.0+ds1.orig.tar.gz', '84ce1c2d0be3a9863935137969dcec6970125caac032f82474640bfc81463583'),
    // Debian takes fmt's copy of GoogleTest out of the tarball, so its own goes in that place.
    build: `mkdir -p test/gtest && cp -pR /usr/src/googletest/google* test/gtest
      echo 'add_library(gtest STATIC googletest/src/gtest-all.cc googlemock/src/gmock-all.cc)
        target_include_directories(gtest SYSTEM PUBLIC googletest/include googlemock/include PRIVATE googletest googlemock)
        target_compile_features(gtest PUBLIC cxx_std_11)' >test/gtest/CMakeLists.txt
      ${CMAKE} --target printf-test`,
    check: `cmake --build out && ${CTEST}`,
    program: 'out/bin/printf-test',
    job: 'app --gtest_print_time=0',
  },
  lua: {
    source: debian('lua5.4_5.4.4.orig.tar.gz', '164c7849653b80ae67bec4b7473b884bf5cc8d2dca05653475ec2ed27b9ebf61'),
    build: `make linux && cc -O2 -shared -fPIC -Isrc '${import.meta.dirname}/lua-module.c' -o sums.so`,
    program: 'src/lua',
    plugIns: ['sums.so'],
    files: {
      'job.lua': `local sums, path = require 'sums'
        print(path, sums.opened, sums.checksum(io.open('text'):read 'a'), sums.twice(function(n) return n * 7 end, 2))
        print(pcall(sums.checksum, {}))
        print(pcall(sums.twice, error, 'thrown'))
        print(package.loadlib('./sums.so', 'absent'))
        print((pcall(require, 'absent')))`,
    },
    job: 'app job.lua',
  },
  civetweb: {
    source: debian(
      'civetweb_1.15+dfsg.orig.tar.xz',
      'ec372e9737bc820118bbb735f46a07d41f795814ca0f38bc6e67048e7a460f33',
    ),
    build: CMAKE.replace('&&', '-DCIVETWEB_BUILD_TESTING=OFF -DCIVETWEB_ENABLE_SSL=OFF -DCIVETWEB_ENABLE_IPV6=ON &&'),
    program: 'out/src/civetweb',
    isServer: true,
    job: `serve -listening_ports "127.0.0.1:$PORT,[::1]:$PORT" -num_threads 4 -enable_keep_alive yes -keep_alive_timeout_ms 9000
      get() { curl -gsS --noproxy '*' -w '%{http_code} %{size_download} %{num_connects}\\n' "$@"; }
      site=http://127.0.0.1:$PORT
      get --retry 60 --retry-connrefused --retry-delay 1 -o first $site/text
      get -o second $site/binary -o third $site/text -o /dev/null $site/absent
      get -r 1000-4999 -o part "http://[::1]:$PORT/binary"
      get -Z -o 'copy-#1' "$site/text?[1-20]" | cut -d ' ' -f 1,2 | uniq -c`,
  },
  ...RUST_PROJECTS,
};
