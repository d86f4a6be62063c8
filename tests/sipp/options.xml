<?xml version="1.0" encoding="UTF-8"?>
<!-- OPTIONS gets both formats at port 0, with the most that the policy allows. -->
<scenario name="options">
  <send retrans="500"><![CDATA[
    OPTIONS sip:group@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    From: <sip:alice@[local_ip]>;tag=[call_number]
    To: <sip:group@[remote_ip]>
    Call-ID: [call_id]
    CSeq: 1 OPTIONS
    Max-Forwards: 70
    Content-Length: 0
  ]]></send>
  <recv response="200">
    <action>
      <ereg search_in="body" check_it="true" assign_to="seen"
            regexp="m=application 0 udp TBCP MBCP[[:space:]]"/>
      <ereg search_in="body" check_it="true" assign_to="seen"
            regexp="a=fmtp:TBCP multimedia=1; queuing=1; tb_priority=2;"/>
      <ereg search_in="body" check_it="true" assign_to="seen"
            regexp="a=fmtp:MBCP queuing=1; mb_priority=2;"/>
    </action>
  </recv>
  <Reference variables="seen"/>
</scenario>
