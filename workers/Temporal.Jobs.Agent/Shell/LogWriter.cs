namespace Temporal.Jobs.Agent.Shell;

/// <summary>
/// The shell function that copies one of a job's output pipes to its log in the claim, and keeps that log under a size. It is
/// part of the supervisor, so it works while no agent runs, and for as long as a background child of the job holds the pipe.
/// </summary>
internal static class LogWriter
{
    // write_log LOG MAX_BYTES reads its standard input to the end, whatever goes wrong: if it stopped, the job would get SIGPIPE.
    // - dd, unlike head, writes each piece as it comes, so a running job's log is current. It makes a fixed number of reads, and
    //   fewer mean that the pipe has closed. It reports them as "FULL+PARTIAL records in", perhaps after a warning.
    // - A log that is too large is replaced by a first line that LogFile knows, and its last half. With no room for that copy,
    //   only the line is left.
    // - On a full disk a large log is cut to make room; otherwise some output is discarded before the next attempt.
    // - All further output is discarded once the claim is pruned, or once a fork fails, which ends a shell.
    public const string Function = """
        write_log() {
          trap '' HUP INT QUIT TERM USR1 USR2 PIPE XFSZ
          trap 'lost "$log"; exec cat >/dev/null' EXIT
          log=$1 max=$2 size=0 dropped=0 notice=
          while :; do
            reads=$(( (max - size) / 65536 ))
            [ $reads -ge 16 ] || reads=16
            if ! report=$(dd bs=65536 count=$reads 2>&1 >>"$log"); then
              lost "$log"
              [ -e journal ] || exit
              size=$(stat -c %s "$log") || size=0
              if [ $size -gt 1048576 ] && drop_beginning; then continue; fi
              reads=64
              report=$(dd bs=65536 count=$reads 2>&1 >/dev/null) || exit
            fi
            count=${report%% records in*}
            count=${count##*[!0-9+]}
            open=$(( ${count%+*} + ${count#*+} == reads ))
            [ $open = 1 ] || [ $size -gt 0 ] || break
            size=$(stat -c %s "$log") || size=0
            [ $size -le $max ] || drop_beginning
            [ $open = 1 ] || break
          done
          trap - EXIT
        }
        drop_beginning() {
          total=$(( dropped + size - ${#notice} ))
          keep_last $(( (size < max ? size : max) / 2 )) >"$log.new" && mv -f "$log.new" "$log" ||
            { rm -f "$log.new"; keep_last 0 >"$log"; }
        }
        keep_last() {
          dropped=$(( total - $1 ))
          notice="[tjobs: the first $dropped bytes of this log were dropped; see MaxOutputSize]
        "
          size=$(( $1 + ${#notice} ))
          printf %s "$notice" && tail -c $1 "$log"
        }
        lost() { [ -n "${noted-}" ] || printf '\nlost %s\n' "$1" >>journal; noted=1; }
        """;
}
