#!/usr/bin/env bash
# Sends one JSON request over STOMP and prints the reply.
# Usage: STOMP_USER=... STOMP_PASSWORD=... stomp-request.sh HOST PORT JSON
set -euo pipefail
exec 3<>"/dev/tcp/$1/$2"
replies=/queue/replies.$$.$RANDOM

frame() { printf '%s\n' "${@:2}" '' >&3 && printf '%s\0' "$1" >&3; }
answer() {
  IFS= read -r -d '' -t 30 text <&3 || text='no answer; is a router running?'
  if [[ $text != *"$1"$'\n'* ]]; then echo "$text" >&2 && exit 1; fi
}

frame '' CONNECT accept-version:1.2 "host:$1" "login:$STOMP_USER" "passcode:$STOMP_PASSWORD"
answer CONNECTED
frame '' SUBSCRIBE id:0 "destination:$replies"
frame "$3" SEND destination:/queue/tarmac.requests "reply-to:$replies" persistent:true
answer MESSAGE
echo "${text#*$'\n\n'}"
frame '' DISCONNECT
