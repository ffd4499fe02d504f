//! Running the command in a folder of its own.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use bstr::{BString, ByteSlice};
use tempfile::TempDir;

pub const APAT: &str = env!("CARGO_BIN_EXE_apat");

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> BString {
        fs::read(self.path(name)).unwrap().into()
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(APAT);
        // Away from the ignore files and colour settings of whoever runs the tests.
        command.env("HOME", self.0.path()).env_remove("XDG_CONFIG_HOME");
        command.env("TERM", "xterm").env_remove("NO_COLOR");
        command.args(args).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, args: &[&str]) -> Outcome {
        self.command(args).output().unwrap().into()
    }

    /// For tests of permissions, which do not bind root.
    #[cfg(unix)]
    pub fn run_unprivileged(&self, args: &[&str]) -> Outcome {
        use std::os::unix::fs::{MetadataExt, PermissionsExt};
        use std::os::unix::process::CommandExt;

        const NOBODY: u32 = 65534;
        if fs::metadata(&self.0).unwrap().uid() != 0 {
            return self.run(args);
        }
        // The build may be where only root can reach. A copy made by this process could still be
        // open for writing in another test's child, and so fail to run.
        let copy = self.path("apat");
        assert!(Command::new("cp").arg(APAT).arg(&copy).status().unwrap().success());
        for path in [&copy, self.0.path()] {
            fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
        }
        let mut command = Command::new(copy);
        command.args(args).current_dir(&self.0).env("HOME", self.0.path()).uid(NOBODY).gid(NOBODY);
        command.output().unwrap().into()
    }
}

/// Runs the command on standard input.
pub fn pipe(input: impl AsRef<[u8]>, args: &[&str]) -> Outcome {
    let folder = Folder::new();
    let mut child = folder.command(args).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    std::thread::scope(|scope| {
        // The command may rightly stop before it has read everything.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap().into()
    })
}

#[derive(Debug)]
pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: BString,
    pub stderr: BString,
}

impl From<Output> for Outcome {
    fn from(output: Output) -> Self {
        Self {
            code: output.status.code(),
            stdout: output.stdout.into(),
            stderr: output.stderr.into(),
        }
    }
}

impl Outcome {
    /// Exit 0 with this output, and no message.
    #[track_caller]
    pub fn prints(&self, stdout: impl AsRef<[u8]>) {
        self.ends(0, stdout, "");
    }

    #[track_caller]
    pub fn finds_nothing(&self) {
        self.ends(1, "", "");
    }

    /// Exit 2 with no output, and a message that has this in it.
    #[track_caller]
    pub fn fails(&self, message: &str) {
        self.ends(2, "", message);
    }

    /// An empty `message` means that there must be none.
    #[track_caller]
    pub fn ends(&self, code: i32, stdout: impl AsRef<[u8]>, message: &str) {
        assert_eq!(self.stdout, stdout.as_ref().as_bstr(), "{}", self.stderr);
        assert_eq!(self.stderr.is_empty(), message.is_empty(), "{}", self.stderr);
        assert!(self.stderr.contains_str(message), "{}", self.stderr);
        assert_eq!(self.code, Some(code), "{}", self.stderr);
    }

    /// The output of a run that has this exit status and no message.
    #[track_caller]
    pub fn text(&self, code: i32) -> String {
        assert_eq!((self.code, self.stderr.as_bstr()), (Some(code), "".into()));
        self.stdout.to_string()
    }

    /// With `/` in the paths that are printed, on every system.
    pub fn slashed(mut self) -> Self {
        self.stdout = self.stdout.replace(std::path::MAIN_SEPARATOR_STR, "/").into();
        self
    }

    /// For output whose order is free.
    pub fn sorted(mut self) -> Self {
        let mut lines: Vec<_> = self.stdout.lines_with_terminator().collect();
        lines.sort();
        self.stdout = lines.concat().into();
        self
    }
}

/// The text with a byte-order mark.
pub fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(to_bytes).collect()
}

pub fn gbk(text: &str) -> Vec<u8> {
    encoding_rs::GBK.encode(text).0.into()
}

pub fn gzip(text: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_ref()).unwrap();
    encoder.finish().unwrap()
}

/// A number of rounds times `APAT_TEST_SCALE`, which may be a fraction.
pub fn scaled(count: usize) -> usize {
    let scale = std::env::var("APAT_TEST_SCALE").map_or(1.0, |scale| scale.parse().unwrap());
    (count as f64 * scale).ceil() as usize
}

pub fn random_text(rng: &mut fastrand::Rng, pieces: &[&str], len: usize) -> String {
    (0..len).map(|_| pieces[rng.usize(..pieces.len())]).collect()
}
