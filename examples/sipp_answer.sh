#!/bin/sh
# An answerer for `mbcp conformance`: calls a SIP server over UDP with the offer on standard
# input, prints the answer and hangs up. It needs SIPp (Debian's sip-tester).
#
#     mbcp conformance -- examples/sipp_answer.sh HOST:PORT [SIPP_OPTION...]
#
# The options go to SIPp: `-s USER` is whom to call, and `-i ADDRESS` is our own address, which
# a server on another host needs. It exits 1 on 400, 488 or 606, and 2 on any other failure.

fail() { echo "$*" >&2; exit 2; }
[ $# -gt 0 ] || fail "usage: $0 HOST:PORT [SIPP_OPTION...] < offer.sdp"
command -v sipp >/dev/null || fail "sipp is not installed"
work=$(mktemp -d) || exit 2
trap 'rm -rf "$work"' EXIT
cat >"$work/offer"

# request METHOD URI CSEQ BRANCH: the lines that every request starts with.
request() {
    echo "$1 $2 SIP/2.0
        Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-[pid]-$4
        From: <sip:conformance@[local_ip]>;tag=[pid]
        To: <$callee>[peer_tag_param]
        Call-ID: [call_id]
        CSeq: $3 $1
        Max-Forwards: 70"
}
callee='sip:[service]@[remote_ip]:[remote_port]'
cat >"$work/call.xml" <<END
<?xml version="1.0"?>
<scenario name="one offer">
  <send retrans="500"><![CDATA[
    $(request INVITE "$callee" 1 invite)
    Contact: <sip:conformance@[local_ip]:[local_port]>
    Content-Type: application/sdp
    Content-Length: [len]

    [file name="$work/offer"]]]></send>
  <label id="wait"/>
  $(printf '<recv response="%s" optional="true" next="wait"/>' 100 180 181 182 183)
  $(printf '<recv response="%s" optional="true" next="refused"/>' 400 488 606)
  <recv response="200" rrs="true"><action>
    <ereg search_in="body" regexp=".*" assign_to="answer"/>
    <log message="answered"/>
    <log message="[\$answer]"/>
  </action></recv>
  <send><![CDATA[
    $(request ACK '[next_url]' 1 ack)
    [routes]
    Content-Length: 0
  ]]></send>
  <send retrans="500"><![CDATA[
    $(request BYE '[next_url]' 2 bye)
    [routes]
    Content-Length: 0
  ]]></send>
  <recv response="200" next="end"/>
  <label id="refused"/>
  <send><![CDATA[
    $(request ACK "$callee" 1 invite)
    Content-Length: 0
  ]]></send>
  <nop><action><log message="refused"/></action></nop>
  <label id="end"/>
  <nop/>
</scenario>
END

sipp -sf "$work/call.xml" -m 1 -r 1000 -s group -i 127.0.0.1 -bind_local -ci 127.0.0.1 -nostdin \
    -timeout 8s -timeout_error -trace_logs -log_file "$work/log" "$@" >/dev/null 2>"$work/errors"
case $(head -n 1 "$work/log" 2>/dev/null) in
answered) sed '1d;${/^$/d;}' "$work/log" ;;
refused) exit 1 ;;
*)
    cat "$work/errors" >&2
    fail "$1: $(grep -o -m 1 'SIP/2.0 [3-6].*' "$work/errors" || echo no final response)"
    ;;
esac
