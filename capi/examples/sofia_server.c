// The signalling of a PoC and MCPTT server, on Sofia-SIP's nua. It sends no media.
//
//     cc sofia_server.c $(pkg-config --cflags --libs mbcp sofia-sip-ua) -o sofia_server
//     ./sofia_server 127.0.0.1:5060

#define NUA_HMAGIC_T struct mbcp_session

#include <mbcp.h>
#include <signal.h>
#include <sofia-sip/msg_mime.h>
#include <sofia-sip/nta_tag.h>
#include <sofia-sip/nua.h>
#include <sofia-sip/sip_header.h>
#include <sofia-sip/sip_status.h>
#include <stdio.h>
#include <string.h>

#include "speech.h"

static const char POLICY[] =
    "multimedia = true\nqueuing = true\nmax_priority = 2\ntimestamp = true\ngranted = true\n"
    "poc_sess_priority = true\npoc_lock = true\n"
    "[mcptt]\nqueueing = true\nmax_priority = 10\nmax_reception_priority = 10\ngranted = true\n"
    "implicit_request = true\nno_floor_ctrl = true\n";
static const uint16_t FLOOR_PORTS[] = {20000, 20002, 20004, 20006};

static mbcp_policy *policy;
static char host[64];
static volatile sig_atomic_t is_stopping;
static bool is_stopped;

// The body itself, or the first SDP part of a multipart one.
static msg_payload_t *sdp_of(su_home_t *home, const sip_t *sip) {
    const sip_content_type_t *type = sip->sip_content_type;
    if (!type || !sip->sip_payload) return NULL;
    if (su_casematch(type->c_type, "application/sdp")) return sip->sip_payload;
    if (!su_casenmatch(type->c_type, "multipart/", 10)) return NULL;
    msg_multipart_t *part = msg_multipart_parse(home, type, sip_payload_dup(home, sip->sip_payload));
    for (; part; part = part->mp_next)
        if (part->mp_content_type && su_casematch(part->mp_content_type->c_type, "application/sdp"))
            return part->mp_payload;
    return NULL;
}

// Answers the offer, and returns the status of the response. A 488 describes what is in use.
static int answer(su_home_t *home, mbcp_session **session, mbcp_text offer, mbcp_reply **reply) {
    mbcp_protocol protocol = MBCP_POC;
    bool is_first = !*session;
    if (is_first && (mbcp_protocol_of(offer, &protocol) || mbcp_session_new(policy, protocol, session)))
        return 500;
    const char *media = answer_media(home, offer, host);
    mbcp_status status = mbcp_session_answer(*session, offer, (mbcp_text){media, strlen(media)},
                                             FLOOR_PORTS, 4, reply);
    if (status != MBCP_OK) {
        fprintf(stderr, "%s\n", mbcp_last_error());
        if (status == MBCP_NOT_ACCEPTABLE) mbcp_session_in_use(*session, reply);
        return status >= 400 ? (int)status : 500;
    }

    mbcp_diagnostic fault;
    for (size_t nth = 0; mbcp_reply_diagnostic(*reply, nth, &fault) == MBCP_OK; nth++)
        fprintf(stderr, "%.*s\n", (int)fault.message.length, fault.message.data);
    size_t floors = 0;
    mbcp_reply_floor_count(*reply, &floors);
    if (floors > 0 || !is_first) return 200;
    // The rules allow a call without a floor, but this server has no use for one.
    mbcp_reply_free(*reply);
    *reply = NULL;
    return 488;
}

static void on_invite(nua_t *nua, nua_handle_t *call, mbcp_session *session, const sip_t *sip) {
    su_home_t home[1] = {SU_HOME_INIT(home)};
    msg_payload_t *sdp = sdp_of(home, sip);
    mbcp_reply *reply = NULL;
    int status = sip->sip_payload ? 415 : 488;
    if (sdp) status = answer(home, &session, (mbcp_text){sdp->pl_data, sdp->pl_len}, &reply);
    nua_handle_bind(call, session);

    mbcp_text body = {NULL, 0};
    if (reply) mbcp_reply_body(reply, &body);
    nua_respond(call, status, sip_status_phrase(status), NUTAG_WITH_THIS(nua),
                TAG_IF(body.length, SIPTAG_CONTENT_TYPE_STR("application/sdp")),
                TAG_IF(body.length, SIPTAG_PAYLOAD(sip_payload_create(home, body.data, body.length))),
                TAG_END());
    mbcp_reply_free(reply);
    su_home_deinit(home);
}

static void on_event(nua_event_t event, int status, const char *phrase, nua_t *nua,
                     nua_magic_t *magic, nua_handle_t *call, mbcp_session *session,
                     const sip_t *sip, tagi_t tags[]) {
    (void)phrase, (void)magic;
    const sip_contact_t *contact = NULL;
    switch (event) {
    case nua_r_get_params:
        if (tl_gets(tags, NTATAG_CONTACT_REF(contact), TAG_END()) < 1) break;
        const char *port = contact->m_url->url_port;
        snprintf(host, sizeof host, "%s", contact->m_url->url_host);
        printf("listening on %s:%s\n", host, port ? port : "5060");
        fflush(stdout);
        break;
    case nua_i_invite:
        on_invite(nua, call, session, sip);
        break;
    case nua_i_terminated:
        mbcp_session_free(session);
        nua_handle_destroy(call);
        break;
    case nua_i_options:
        if (!session) nua_handle_destroy(call);
        break;
    case nua_r_shutdown:
        is_stopped = status >= 200;
        break;
    default:
        break;
    }
}

static void on_signal(int number) { is_stopping = number; }

int main(int argc, char **argv) {
    const char *address = argc > 1 ? argv[1] : "127.0.0.1:5060";
    if (mbcp_policy_new((mbcp_text){POLICY, strlen(POLICY)}, &policy))
        return fprintf(stderr, "%s\n", mbcp_last_error()), 2;
    signal(SIGINT, on_signal);
    signal(SIGTERM, on_signal);

    // Sofia writes any free port as `*`.
    char url[128];
    const char *colon = strrchr(address, ':');
    int length = colon && !strcmp(colon, ":0") ? (int)(colon - address) : (int)strlen(address);
    snprintf(url, sizeof url, "sip:%.*s%s;transport=udp", length, address, address[length] ? ":*" : "");

    su_init();
    su_root_t *root = su_root_create(NULL);
    // Sofia's own offer/answer engine is off, since it does not know a floor's rules.
    nua_t *nua = nua_create(root, on_event, NULL, NUTAG_URL(url), NUTAG_MEDIA_ENABLE(0),
                            NUTAG_M_FEATURES("isfocus"), NUTAG_SHUTDOWN_EVENTS(1), TAG_END());
    if (!nua) return fprintf(stderr, "cannot listen on %s\n", address), 2;
    nua_get_params(nua, TAG_ANY(), TAG_END());
    while (!is_stopping) su_root_step(root, 100);

    nua_shutdown(nua);
    while (!is_stopped) su_root_step(root, 100);
    nua_destroy(nua);
    su_root_destroy(root);
    su_deinit();
    return mbcp_policy_free(policy);
}
