<?xml version="1.0" encoding="UTF-8"?>
<!-- Requests out of order get 500 and change nothing (RFC 3261, 12.2.2). -->
<scenario name="lower_cseq">
  <send retrans="500"><![CDATA[
    INVITE sip:group@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    From: <sip:alice@[local_ip]>;tag=[call_number]
    To: <sip:group@[remote_ip]>
    Call-ID: [call_id]
    CSeq: 10 INVITE
    Max-Forwards: 70
    Contact: <sip:alice@[local_ip]:[local_port]>
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=alice 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio 30000 RTP/AVP 97
    i=speech
    a=rtpmap:97 AMR/8000
    m=application 30010 udp TBCP
    a=fmtp:TBCP queuing=1
  ]]></send>
  <recv response="100" optional="true"/>
  <recv response="200"/>
  <send><![CDATA[
    ACK sip:group@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    From: <sip:alice@[local_ip]>;tag=[call_number]
    To: <sip:group@[remote_ip]>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 10 ACK
    Max-Forwards: 70
    Content-Length: 0
  ]]></send>

  <send retrans="500"><![CDATA[
    INVITE sip:group@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    From: <sip:alice@[local_ip]>;tag=[call_number]
    To: <sip:group@[remote_ip]>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 5 INVITE
    Max-Forwards: 70
    Contact: <sip:alice@[local_ip]:[local_port]>
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=alice 1 2 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio 30000 RTP/AVP 97
    i=speech
    a=rtpmap:97 AMR/8000
    m=application 30010 udp TBCP
    a=fmtp:TBCP queuing=1; poc_lock=1
  ]]></send>
  <recv response="100" optional="true"/>
  <recv response="500"/>
  <send><![CDATA[
    ACK sip:group@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch-3]
    From: <sip:alice@[local_ip]>;tag=[call_number]
    To: <sip:group@[remote_ip]>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 5 ACK
    Max-Forwards: 70
    Content-Length: 0
  ]]></send>

  <send retrans="500"><![CDATA[
    BYE sip:group@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    From: <sip:alice@[local_ip]>;tag=[call_number]
    To: <sip:group@[remote_ip]>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 6 BYE
    Max-Forwards: 70
    Content-Length: 0
  ]]></send>
  <recv response="500"/>

  <send retrans="500"><![CDATA[
    BYE sip:group@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    From: <sip:alice@[local_ip]>;tag=[call_number]
    To: <sip:group@[remote_ip]>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 11 BYE
    Max-Forwards: 70
    Content-Length: 0
  ]]></send>
  <recv response="200"/>
</scenario>
