//! What to do about a server's certificate that is refused.

const AUTHORITY: &str = "Name the authority that signed it in the address, with sslrootcert=FILE.";
const NAME: &str = "Use a host name that its subjectAltName lists, or give it this one.";
const DATES: &str = "Renew it, or check this machine's clock.";
const FORM: &str =
    "Give the server one of X.509 version 3 that has a subjectAltName and is no authority's own.";

/// By words of rustls's message, which is all that sqlx passes on.
const CURES: [(&str, &str); 6] = [
    ("UnknownIssuer", AUTHORITY),
    ("BadSignature", AUTHORITY),
    ("not valid for name", NAME),
    ("expired", DATES),
    ("not valid yet", DATES),
    ("", FORM),
];

/// `None` if the error is not about the certificate.
pub fn cure(error: &str) -> Option<&'static str> {
    let (_, fault) = error.split_once("peer certificate")?;
    let (_, cure) = CURES.iter().find(|(words, _)| fault.contains(words))?;
    Some(cure)
}

#[cfg(test)]
mod tests {
    use rustls::CertificateError;
    use rustls::pki_types::UnixTime;

    use super::*;

    #[test]
    fn each_fault_has_its_own_cure() {
        let expired = CertificateError::ExpiredContext {
            time: UnixTime::now(),
            not_after: UnixTime::since_unix_epoch(std::time::Duration::ZERO),
        };
        let misnamed = CertificateError::NotValidForNameContext {
            expected: "db".try_into().unwrap(),
            presented: Vec::new(),
        };
        for (fault, expected) in [
            (CertificateError::UnknownIssuer, AUTHORITY),
            (expired, DATES),
            (misnamed, NAME),
            (CertificateError::BadEncoding, FORM),
        ] {
            let message = rustls::Error::InvalidCertificate(fault).to_string();
            assert_eq!(cure(&message), Some(expected));
        }
        assert_eq!(cure("connection refused"), None);
    }
}
