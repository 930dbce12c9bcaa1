#!/bin/sh
# Runs a program on each test beside this script, and saves its output as NAME.out.
# It exits with 0 if every test passes. LIMIT is the time for one run, in seconds.

limit=${LIMIT:-2}
if [ $# -eq 0 ]; then
  echo "usage: sh run.sh COMMAND [ARG...], such as: sh run.sh ./solution" >&2
  exit 2
fi
trap 'kill -9 $program $timer 2>/dev/null; exit 130' INT TERM

passed=0 tests=0
for input in "$(dirname "$0")"/*.in; do
  name=${input%.in}
  "$@" <"$input" >"$name.out" &
  program=$!
  # macOS has no timeout command. The timer ends well only if it stops the program.
  (sleep "$limit" && kill -9 $program) >/dev/null 2>&1 &
  timer=$!
  wait $program 2>/dev/null
  status=$?
  if [ $status -ne 137 ]; then # which is that of a program that was killed
    kill -9 $timer 2>/dev/null
  fi

  # With these statuses the shell says that it could not start the program, or find it.
  if [ $tests -eq 0 ] && { [ $status -eq 126 ] || [ $status -eq 127 ]; }; then
    rm "$name.out"
    echo "run.sh: cannot run $1. Name a script after its interpreter: sh run.sh python3 solution.py" >&2
    echo "Build any other program first, and write ./ before a file in this folder: sh run.sh ./solution" >&2
    exit 2
  fi

  # A run that fails counts as wrong, whatever it had printed.
  if wait $timer 2>/dev/null; then
    echo "Time limit exceeded" >"$name.out"
  elif [ $status -ne 0 ]; then
    echo "Crash with exit status $status" >"$name.out"
  fi
  output=$(tr -s '[:space:]' ' ' <"$name.out" | sed 's/^ //; s/ $//')
  tests=$((tests + 1))
  if [ "$output" = "$(cat "$name.ans")" ]; then
    passed=$((passed + 1))
  else
    printf '%s: expected %s, got: %.60s\n' "${input##*/}" "$(cat "$name.ans")" "${output:-nothing}"
  fi
done
echo "Passed $passed of $tests tests."
[ $passed -eq $tests ]
