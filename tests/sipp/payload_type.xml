<?xml version="1.0" encoding="UTF-8"?>
<!-- An rtpmap counts only if its payload type is on the m= line (RFC 3264, 6.1). -->
<scenario name="payload_type">
  <send retrans="500"><![CDATA[
    INVITE sip:group@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    From: <sip:alice@[local_ip]>;tag=[call_number]
    To: <sip:group@[remote_ip]>
    Call-ID: [call_id]
    CSeq: 1 INVITE
    Max-Forwards: 70
    Contact: <sip:alice@[local_ip]:[local_port]>
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=alice 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio 30000 RTP/AVP 0
    a=rtpmap:97 AMR/8000
    m=application 30010 udp TBCP
    a=fmtp:TBCP queuing=1
  ]]></send>
  <recv response="100" optional="true"/>
  <recv response="488"/>
  <send><![CDATA[
    ACK sip:group@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch-3]
    From: <sip:alice@[local_ip]>;tag=[call_number]
    To: <sip:group@[remote_ip]>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 1 ACK
    Max-Forwards: 70
    Content-Length: 0
  ]]></send>

  <send retrans="500"><![CDATA[
    INVITE sip:group@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    From: <sip:alice@[local_ip]>;tag=[call_number]
    To: <sip:group@[remote_ip]>
    Call-ID: [call_id]
    CSeq: 2 INVITE
    Max-Forwards: 70
    Contact: <sip:alice@[local_ip]:[local_port]>
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=alice 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio 30000 RTP/AVP 0 98
    a=rtpmap:97 AMR/8000
    a=rtpmap:98 AMR/8000
    m=application 30010 udp TBCP
    a=fmtp:TBCP queuing=1
  ]]></send>
  <recv response="100" optional="true"/>
  <recv response="200">
    <action>
      <ereg search_in="body" check_it="true" assign_to="seen"
            regexp="m=audio 4000 RTP/AVP 98[[:space:]]"/>
      <ereg search_in="body" check_it_inverse="true" assign_to="seen"
            regexp="rtpmap:97"/>
    </action>
  </recv>
  <send><![CDATA[
    ACK sip:group@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    From: <sip:alice@[local_ip]>;tag=[call_number]
    To: <sip:group@[remote_ip]>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 2 ACK
    Max-Forwards: 70
    Content-Length: 0
  ]]></send>

  <send retrans="500"><![CDATA[
    BYE sip:group@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    From: <sip:alice@[local_ip]>;tag=[call_number]
    To: <sip:group@[remote_ip]>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 3 BYE
    Max-Forwards: 70
    Content-Length: 0
  ]]></send>
  <recv response="200"/>
  <Reference variables="seen"/>
</scenario>
