#!/bin/sh
# Runs Islet on the Java runtime beside it. ISLET_JAVA_OPTS adds JVM flags.
set -euf
script=$(readlink -f "$0")
home=${script%/bin/*}

# Java takes the encoding of file names from the locale. It ignores a locale that "locale" has to warn about.
[ "$(locale charmap 2>&1)" = UTF-8 ] || export LC_ALL=C.UTF-8

# The saved classes know the jar as /proc/self/fd/3, which is the same in every folder. With -cp it is read only once.
case ${1:-serve} in
  serve | --*=*) set -- ${ISLET_JAVA_OPTS:-} -jar /proc/self/fd/3 "$@" ;;
  *) set -- "@$home/runtime/conf/short-run.flags" ${ISLET_JAVA_OPTS:-} -cp /proc/self/fd/3 dev.islet.cli.Main "$@" ;;
esac
exec "$home/runtime/bin/java" -Dfile.encoding=UTF-8 -XX:SharedArchiveFile="$home/runtime/lib/islet.jsa" -Xlog:cds*=off \
  "$@" 3<"$home/islet.jar"
