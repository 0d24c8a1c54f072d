// The status codes (RFC 3463) by which a mail server blames the sending side.

/** Gmail's daily limit; Microsoft's throttled, blocked and over-limit senders and tenants. */
export const ACCOUNT_STATUS = /^5\.(4\.5|2\.25\d|1\.90|7\.23[23]|7\.7(05|08|50))\b/;

/** The sender's address is malformed, fails SPF or DMARC, or is not the account's to use. */
export const SENDER_STATUS = /^5\.(1\.[78]|7\.(26|27|60))\b/;
