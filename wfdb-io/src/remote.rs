//! Files behind a URL, fetched whole into a cache.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::net::IpAddr;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

use ureq::http::{Response, Uri};
use ureq::tls::TlsConfig;
use ureq::{Agent, Body};

use crate::{Error, ErrorKind, OutputFile, Result, limits};

/// How long a cached file is used without asking the server whether it has changed.
const FRESH: Duration = Duration::from_secs(24 * 3600);
/// How long the server may stay silent, unless `WFDB_TIMEOUT` gives other seconds.
const TIMEOUT: Duration = Duration::from_secs(10);
/// The seconds that `WFDB_TIMEOUT` may give. Other values are taken for mistakes, and ignored.
const TIMEOUT_RANGE: Range<f64> = 0.001..1e6;
/// The pause before each attempt. It grows, to give a busy server time.
const PAUSES_MS: [u64; 3] = [0, 200, 800];
/// The most redirects that are followed, so that a loop of them ends.
const REDIRECTS: u32 = 5;
/// Bytes read from the network at a time.
const BUFFER_BYTES: usize = 1 << 16;
/// Bytes a second below which a download is given up.
const SLOWEST: u64 = 1000;
/// The headers by which a server names a version of a file, and those that ask about it.
const VALIDATORS: [(&str, &str); 2] =
    [("etag", "if-none-match"), ("last-modified", "if-modified-since")];

enum Failure {
    /// Worth another attempt.
    Passing(String),
    Final(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Final(error)
    }
}

/// The local copy of `url`, or nothing if the server has no such file.
pub(crate) fn fetch(url: &str, largest: u64) -> Result<Option<PathBuf>> {
    let cached = cache_path(url)?;
    let age = fs::metadata(&cached).and_then(|about| about.modified()).map(|time| time.elapsed());
    if matches!(age, Ok(Ok(age)) if age < FRESH) {
        return Ok(Some(cached));
    }
    let download = Download { url, largest, cached: &cached, timeout: timeout() };
    let mut cause = String::new();
    for pause in PAUSES_MS {
        std::thread::sleep(Duration::from_millis(pause));
        match download.attempt() {
            Ok(found) => return Ok(found),
            Err(Failure::Final(error)) => return Err(error),
            Err(Failure::Passing(why)) => cause = why,
        }
    }
    // Without the server, an old copy is better than none.
    if cached.is_file() {
        return Ok(Some(cached));
    }
    Err(refusal(url, format!("{cause} (tried {} times)", PAUSES_MS.len())))
}

fn refusal(url: &str, cause: String) -> Error {
    Error::new(ErrorKind::Io, format_args!("cannot fetch {url}: {cause}"))
}

fn timeout() -> Duration {
    let seconds = std::env::var("WFDB_TIMEOUT").ok().and_then(|text| text.parse::<f64>().ok());
    seconds
        .filter(|seconds| TIMEOUT_RANGE.contains(seconds))
        .map_or(TIMEOUT, Duration::from_secs_f64)
}

/// The file is named by a digest, so that no URL can lead out of the cache.
fn cache_path(url: &str) -> Result<PathBuf> {
    let homes = [
        ("WFDB_CACHE", ""),
        ("XDG_CACHE_HOME", "wfdb-io"),
        ("HOME", ".cache/wfdb-io"),
        ("LOCALAPPDATA", "wfdb-io"),
    ];
    let folder = homes.iter().find_map(|(variable, below)| {
        Some(Path::new(&std::env::var_os(variable).filter(|home| !home.is_empty())?).join(below))
    });
    let folder =
        folder.ok_or_else(|| refusal(url, "set WFDB_CACHE to a folder for downloads".into()))?;
    let digest = ring::digest::digest(&ring::digest::SHA256, url.as_bytes());
    Ok(folder.join(digest.as_ref().iter().map(|byte| format!("{byte:02x}")).collect::<String>()))
}

struct Download<'a> {
    url: &'a str,
    largest: u64,
    cached: &'a Path,
    timeout: Duration,
}

impl Download<'_> {
    fn attempt(&self) -> Result<Option<PathBuf>, Failure> {
        let mut request = self.agent().get(self.url);
        let version = fs::read_to_string(self.version_path()).unwrap_or_default();
        if let Some((question, value)) = version.split_once(' ').filter(|_| self.cached.is_file()) {
            request = request.header(question, value);
        }
        let response = request.call().map_err(|error| match error {
            ureq::Error::Io(_)
            | ureq::Error::Timeout(_)
            | ureq::Error::HostNotFound
            | ureq::Error::ConnectionFailed => Failure::Passing(error.to_string()),
            _ => refusal(self.url, error.to_string()).into(),
        })?;
        let answer = format!("the server answered {}", response.status());
        match response.status().as_u16() {
            200 => self.save(response).map(Some),
            // Not modified.
            304 if self.cached.is_file() => {
                // Should this fail, the server is merely asked again next time.
                let _ = File::options()
                    .append(true)
                    .open(self.cached)
                    .and_then(|it| it.set_modified(SystemTime::now()));
                Ok(Some(self.cached.to_owned()))
            }
            // Not found, or gone.
            404 | 410 => Ok(None),
            // A timeout, too many requests, or a fault of the server.
            408 | 429 | 500.. => Err(Failure::Passing(answer)),
            _ => Err(refusal(self.url, answer).into()),
        }
    }

    fn agent(&self) -> Agent {
        #[allow(deprecated, reason = "the provider that replaces it takes minutes to build")]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let timeout = Some(self.timeout);
        let config = Agent::config_builder()
            .tls_config(TlsConfig::builder().unversioned_rustls_crypto_provider(provider).build())
            .user_agent(concat!("wfdb-io/", env!("CARGO_PKG_VERSION")))
            .http_status_as_error(false)
            .max_redirects(REDIRECTS)
            // A redirect must not drop the encryption that the user asked for.
            .https_only(self.url.to_ascii_lowercase().starts_with("https"))
            .timeout_resolve(timeout)
            .timeout_connect(timeout)
            .timeout_per_write(timeout)
            .timeout_recv_response(timeout)
            .timeout_per_read(timeout);
        // A proxy could not reach a server on this machine.
        let uri = self.url.parse::<Uri>().unwrap_or_default();
        let host = uri.host().unwrap_or_default().trim_matches(['[', ']']);
        let is_here = host == "localhost" || host.parse().is_ok_and(|ip: IpAddr| ip.is_loopback());
        if is_here { config.proxy(None) } else { config }.build().into()
    }

    fn version_path(&self) -> PathBuf {
        self.cached.with_extension("version")
    }

    fn save(&self, response: Response<Body>) -> Result<PathBuf, Failure> {
        let header = |name| response.headers().get(name).and_then(|value| value.to_str().ok());
        let version = VALIDATORS
            .iter()
            .find_map(|(name, question)| Some(format!("{question} {}", header(*name)?)));
        let length = response.body().content_length();
        self.within_limit(length.unwrap_or(0))?;
        // If the body ends only with the connection, a cut cannot be seen, so it is not used again.
        let is_framed = length.is_some() || header("transfer-encoding").is_some();
        let path =
            if is_framed { self.cached.to_owned() } else { self.cached.with_extension("once") };
        let unwritable = |error: io::Error| Error::writing(path.display(), error);
        path.parent().map_or(Ok(()), fs::create_dir_all).map_err(unwritable)?;

        let (mut body, mut file) = (response.into_body().into_reader(), OutputFile::create(&path)?);
        let (mut buffer, mut received, start) = (vec![0; BUFFER_BYTES], 0, Instant::now());
        loop {
            let cut = |error| {
                Failure::Passing(format!("the download broke off after {received} bytes: {error}"))
            };
            let count = body.read(&mut buffer).map_err(cut)?;
            if count == 0 {
                break;
            }
            received = self.within_limit(received + count as u64)?;
            if start.elapsed() > self.timeout + Duration::from_secs(received / SLOWEST) {
                return Err(Failure::Passing(format!("under {SLOWEST} bytes arrive in a second")));
            }
            file.write_all(&buffer[..count]).map_err(unwritable)?;
        }
        file.commit()?;
        if is_framed {
            fs::write(self.version_path(), version.unwrap_or_default()).map_err(unwritable)?;
        }
        Ok(path)
    }

    fn within_limit(&self, bytes: u64) -> Result<u64> {
        limits::count("the size in bytes", bytes, self.largest)
            .map_err(|error| error.within(self.url))
    }
}
