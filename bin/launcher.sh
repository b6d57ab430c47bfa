# shellcheck shell=bash
# Sourced by ./chipstream and benchmarks/run, with $root set to the top of the checkout or archive.
: "${root:?}"

fail() {
  echo "error: $*" >&2
  exit 1
}

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
command -v "$java" >/dev/null || fail "Chipstream needs Java 17 or later; $java was not found"

# Ids name files and may be in any script, which Java can only write in a UTF-8 locale.
case $(locale charmap 2>/dev/null) in
  UTF-8) ;;
  *) export LC_ALL=C.UTF-8 ;;
esac

java_options=(-Dfile.encoding=UTF-8 -XX:+UseParallelGC --add-opens=java.base/java.util=ALL-UNNAMED)
# From Java 24 on, Flink's use of Unsafe would otherwise bring a warning.
java_options+=(-Dsun.misc.unsafe.memory.access=allow)
if [ -t 2 ]; then
  java_options+=(-Dchipstream.terminal=true)
fi
read -r -a user_options <<<"${JAVA_OPTS:-}"
case ${JAVA_OPTS:-} in
  *+Use*GC*) unset 'java_options[1]' ;;
esac

# Adds the options for signal processing.
use_kernels() {
  # This lets the kernels load the Vector API themselves, which spares a warning from the JVM.
  java_options+=(--add-exports=java.base/jdk.internal.module=ALL-UNNAMED "@$root/bin/jit.options")
  # Chips stream through more small pages than a processor keeps track of. Only Linux has this
  # option, and only in this mode must a program ask.
  if grep -qsF '[madvise]' /sys/kernel/mm/transparent_hugepage/enabled; then
    java_options+=(-XX:+UseTransparentHugePages)
  fi
}

# Succeeds unless module $1 was built from today's sources, in this folder.
is_stale() {
  local stamp=$root/$1/target/classpath.txt module sources=("$root/pom.xml")
  [ -f "$root/$1/target/chipstream-$1.jar" ] && grep -qsF "$root/phy/target/" "$stamp" || return 0
  for module in "$root"/*/src/main; do
    module=${module%/src/main}
    if [ "$module" != "$root/benchmarks" ] || [ "$1" = benchmarks ]; then
      sources+=("$module/pom.xml" "$module/src/main")
    fi
  done
  [ -n "$(find "${sources[@]}" -newer "$stamp" -print -quit)" ]
}

# Sets $classpath to module $1 and all it needs, building first if that is stale.
use_module() {
  if is_stale "$1"; then
    command -v mvn >/dev/null || fail "building Chipstream needs Maven; mvn was not found"
    echo "Building Chipstream..." >&2
    local log
    log=$(cd "$root" && mvn -B -q -Dquick -Dmaven.test.skip -pl "$1" -am package 2>&1 </dev/null) ||
      fail "the build failed:"$'\n'"$log"
  fi
  classpath=$root/$1/target/chipstream-$1.jar:$(cat "$root/$1/target/classpath.txt")
}

# Takes a short run into the folder $1, with the JVM option $2 and the other arguments.
short_run() {
  "$java" "${java_options[@]}" "$2" -cp "$classpath" io.chipstream.cli.Main run \
    "$root/examples/three-cells.yaml" --frames 8 --out "$1/out" "${@:3}"
}

# Leaves in $1/made the classes of a run without Kafka and Flink. Unlike -XX:ArchiveClassesAtExit,
# this way also takes libraries built for Java 5, as picocli is.
archive_direct() {
  short_run "$1" "-XX:DumpLoadedClassList=$1/list" --direct &&
    "$java" -Xshare:dump --add-modules=jdk.incubator.vector -cp "$classpath" \
      "-XX:SharedClassListFile=$1/list" "-XX:SharedArchiveFile=$1/made"
}

# The same for those that Kafka and Flink add. Only this way takes the ones in Flink's nested jar.
archive_local() {
  short_run "$1" "-XX:ArchiveClassesAtExit=$1/made"
}

# Has the JVM map a run's classes from the archive named $1, which archive_$1 makes after each build.
# Without the archive, or with one of another Java, they load as usual.
use_class_archive() {
  local archive=$root/cli/target/$1.jsa scratch
  if [ "$root/cli/target/classpath.txt" -nt "$archive" ] &&
    scratch=$(mktemp -d "$archive.XXXXXX" 2>/dev/null); then
    printf "Archiving this build's classes for %s runs, so that they start faster..." "$1" >&2
    {
      "archive_$1" "$scratch" >/dev/null 2>&1 </dev/null || rm -f "$scratch/made"
    } | while read -r -t 2 || [ $? -gt 128 ]; do printf . >&2; done
    echo >&2
    # An empty one records that it failed, so that not every call tries again.
    touch "$scratch/made"
    mv -f "$scratch/made" "$archive"
    rm -rf "$scratch"
  fi
  if [ -s "$archive" ]; then
    java_options+=("-XX:SharedArchiveFile=$archive" '-Xlog:cds*=off')
  fi
}

# Replaces the shell by the main class $1, with the other arguments.
launch() {
  exec "$java" "${java_options[@]}" ${user_options[@]+"${user_options[@]}"} -cp "$classpath" "$@"
}
