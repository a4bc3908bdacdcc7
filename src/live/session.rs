//! What the page can ask, and the answers.

use serde::Deserialize;
use serde_json::{Value, json};

use super::appraisal::Appraisal;
use super::desk::Desk;
use super::edit::Edit;
use super::moment::Wanted;
use super::sliders::sliders_of;
use super::{points, regimes};
use crate::io::{Error, ReadOptions, ScenarioFile};

#[derive(Deserialize)]
pub(crate) struct Request(Question);

#[derive(Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
enum Question {
    Look,
    /// A published regime; or else the user's own scenario.
    Show {
        regime: Option<String>,
    },
    /// `revision` tells which state the page saw. Another tab may have changed it since.
    Edit {
        revision: u64,
        edit: Edit,
    },
    Undo,
    Redo,
    Save,
    Reload,
    Restart,
    Text,
    Snap {
        at: [f64; 2],
        reach: f64,
        moved: Option<usize>,
    },
    Advance {
        revision: u64,
        steps: u32,
        wanted: Wanted,
    },
    Scatter {
        count: usize,
        seed: u64,
    },
    Explore {
        points: Vec<[f64; 2]>,
        chosen: Option<u64>,
    },
}

pub(crate) struct Session {
    own: Option<Desk>,
    /// With its name. It is shown in place of the user's own.
    regime: Option<(String, Desk)>,
    appraisal: Appraisal,
    revision: u64,
    sandbox: Appraisal,
}

impl Session {
    pub(crate) fn new(own: Option<Desk>) -> Result<Self, Error> {
        let regime = own.is_none().then(|| regime_named(regimes::FIRST)).transpose()?;
        let desk =
            own.as_ref().or(regime.as_ref().map(|(_, desk)| desk)).ok_or_else(has_no_scenario)?;
        let sandbox = Appraisal::of(&Desk::example(points::SANDBOX.to_owned()))?;
        Ok(Self { appraisal: Appraisal::of(desk)?, own, regime, revision: 0, sandbox })
    }

    pub(crate) fn has_unsaved_edits(&self) -> bool {
        self.own.as_ref().is_some_and(Desk::has_unsaved_edits)
    }

    fn desk(&mut self) -> Result<&mut Desk, Error> {
        self.regime.as_mut().map(|(_, desk)| desk).or(self.own.as_mut()).ok_or_else(has_no_scenario)
    }

    pub(crate) fn answer(&mut self, Request(question): Request) -> Result<Value, Error> {
        match question {
            Question::Edit { revision, .. } | Question::Advance { revision, .. }
                if revision != self.revision =>
            {
                return Err(Error::new(
                    "The scenario was changed in another tab, and is now shown as it is",
                ));
            }
            Question::Look => return self.state(true),
            Question::Save => return self.desk()?.save().and_then(|()| self.state(false)),
            Question::Text => return Ok(self.desk()?.text().into()),
            Question::Snap { at, reach, moved } => {
                return Ok(self.appraisal.snap(at.into(), reach, moved));
            }
            Question::Advance { steps, wanted, .. } => return Ok(self.advance(steps, wanted)),
            Question::Scatter { count, seed } => return self.floor().scatter(count, seed),
            Question::Explore { points, chosen } => return self.floor().explore(&points, chosen),
            Question::Edit { edit, .. } => {
                if self.edit(&edit)? {
                    return self.state(false);
                }
            }
            Question::Show { regime: None } if self.own.is_none() => return Err(has_no_scenario()),
            Question::Show { regime } => {
                self.regime = regime.as_deref().map(regime_named).transpose()?
            }
            Question::Undo => self.desk()?.undo(),
            Question::Redo => self.desk()?.redo(),
            Question::Reload => self.desk()?.reload()?,
            Question::Restart => {}
        }
        self.appraisal = Appraisal::of(self.desk()?)?;
        self.revision += 1;
        self.state(true)
    }

    /// Says whether the run goes on, as it does after a slider was moved.
    fn edit(&mut self, edit: &Edit) -> Result<bool, Error> {
        let text = self.desk()?.text().to_owned();
        let text = edit.apply(&text, &self.appraisal)?;
        // What cannot even be parsed must never become the scenario.
        text.parse::<toml::Table>().map_err(Error::new)?;
        let Edit::Slide { key, .. } = edit else {
            self.desk()?.change(text, None);
            return Ok(false);
        };
        self.desk()?.change(text, Some(key.clone()));
        let file = ScenarioFile::from_document(self.desk()?.document()?, &ReadOptions::default());
        let Some((file, run)) = file.ok().zip(self.appraisal.run.as_mut().ok()) else {
            return Ok(false);
        };
        let goes_on = run.take_models(file.scenario()).is_ok();
        let model = &file.scenario().model;
        (self.appraisal.sliders, self.appraisal.stage.body) = (sliders_of(model), model.body);
        Ok(goes_on)
    }

    fn advance(&mut self, steps: u32, wanted: Wanted) -> Value {
        let Appraisal { run: Ok(run), stage, grid, .. } = &mut self.appraisal else {
            return Value::Null;
        };
        run.advance(steps);
        run.moment(stage, grid, wanted)
    }

    /// For the points to lie on.
    fn floor(&self) -> &Appraisal {
        if self.appraisal.stage.space.domain().is_some() { &self.appraisal } else { &self.sandbox }
    }

    /// As `State` in `link.js`.
    fn state(&mut self, has_scene: bool) -> Result<Value, Error> {
        let file = self.own.as_ref().and_then(Desk::path).and_then(|path| path.file_name());
        let mut state = json!({
            "revision": self.revision,
            "file": file.map(|name| name.to_string_lossy()),
            "regime": self.regime.as_ref().map(|(name, _)| name),
            "regimes": regimes::list(),
            "body": self.appraisal.stage.body,
        });
        state["isSaved"] = self.desk()?.is_saved().into();
        state["history"] = json!(self.desk()?.history());
        state["scene"] = if has_scene { self.appraisal.scene() } else { Value::Null };
        Ok(state)
    }
}

fn regime_named(name: &str) -> Result<(String, Desk), Error> {
    let text = regimes::text_of(name).ok_or_else(|| Error::new("There is no such regime"))?;
    Ok((name.to_owned(), Desk::example(text.to_owned())))
}

fn has_no_scenario() -> Error {
    Error::new("No file was opened")
}
