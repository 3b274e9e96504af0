#!/usr/bin/env bash
# Runs a program for Windows. Its output goes through a file: Wine's helpers outlive it, and would keep a pipe open.
output=$(mktemp)
trap 'cat "$output"; rm "$output"' EXIT
wine "$@" &>"$output" </dev/null
