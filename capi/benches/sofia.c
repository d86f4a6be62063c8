// Times a whole answer through mbcp.h beside that of Sofia-SIP's own offer/answer engine. Each makes
// a session, answers, and frees it. They take turns, and each one's best round counts.

#include <assert.h>
#include <mbcp.h>
#include <sofia-sip/soa.h>
#include <sofia-sip/soa_tag.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#define ROUNDS 500
#define CALLS_A_ROUND 100

#define SPEECH                                                                                    \
    "v=0\r\no=- 3920481123 3920481123 IN IP4 192.0.2.2\r\ns=-\r\nc=IN IP4 192.0.2.2\r\nt=0 0\r\n" \
    "m=audio 41000 RTP/AVP 106 101\r\ni=speech\r\nb=AS:29\r\na=rtpmap:106 AMR/8000\r\n"           \
    "a=fmtp:106 octet-align=1; mode-set=0,1,2\r\na=rtpmap:101 telephone-event/8000\r\n"           \
    "a=ptime:160\r\na=maxptime:400\r\n"
#define TEXT(literal) ((mbcp_text){literal, sizeof literal - 1})

static const char OFFER[] = SPEECH "m=application 41010 udp TBCP\r\na=fmtp:TBCP queuing=1;"
    "tb_priority=2;timestamp=1;tb_granted=1;poc_sess_priority=1;poc_lock=0\r\n";

static su_root_t *root;
static soa_session_t *defaults;
static mbcp_policy *policy;

static void sofias_answer(void) {
    soa_session_t *session = soa_clone(defaults, root, NULL);
    const char *body = NULL;
    isize_t length = 0;
    soa_set_user_sdp(session, NULL, SPEECH, -1);
    soa_set_remote_sdp(session, NULL, OFFER, -1);
    soa_generate_answer(session, NULL);
    soa_get_local_sdp(session, NULL, &body, &length);
    assert(length > 0);
    soa_destroy(session);
}

static void our_answer(void) {
    const uint16_t port = 20000;
    mbcp_session *session;
    mbcp_reply *reply;
    mbcp_text body = {NULL, 0};
    mbcp_session_new(policy, MBCP_POC, &session);
    mbcp_session_answer(session, TEXT(OFFER), TEXT(SPEECH), &port, 1, &reply);
    mbcp_reply_body(reply, &body);
    assert(body.length > 0);
    mbcp_reply_free(reply);
    mbcp_session_free(session);
}

static double microseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1e6 + now.tv_nsec / 1e3;
}

int main(void) {
    su_init();
    root = su_root_create(NULL);
    // Without an address, each answer would ask the kernel for one.
    defaults = soa_create(NULL, root, NULL);
    soa_set_params(defaults, SOATAG_ADDRESS("192.0.2.2"), TAG_END());
    mbcp_policy_new(TEXT("queuing = true\nmax_priority = 1\ntimestamp = true\ngranted = true"), &policy);
    void (*const contenders[])(void) = {sofias_answer, our_answer};
    double best[] = {1e9, 1e9};
    for (int turn = 0; turn < 2 * ROUNDS; turn++) {
        double start = microseconds();
        for (int call = 0; call < CALLS_A_ROUND; call++) contenders[turn % 2]();
        double each = (microseconds() - start) / CALLS_A_ROUND;
        if (each < best[turn % 2]) best[turn % 2] = each;
    }
    printf("Sofia-SIP %.1f us, mbcp %.1f us, which adds %.0f%%\n", best[0], best[1], 100 * best[1] / best[0]);
    return 0;
}
