BEGIN TRANSACTION;
CREATE TABLE alembic_version (version_num VARCHAR(32) NOT NULL);
INSERT INTO "alembic_version" VALUES('e43177bfe90b');
CREATE TABLE assignment (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	duedate DATETIME, 
	course_id VARCHAR(128) NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (name), 
	FOREIGN KEY(course_id) REFERENCES course (id)
);
INSERT INTO "assignment" VALUES('f64cfa3e20184e90a43bac0bc237a762','1-introduction',NULL,'permcx');
CREATE TABLE base_cell (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	notebook_id VARCHAR(32) NOT NULL, 
	type VARCHAR(50), 
	PRIMARY KEY (id), 
	UNIQUE (name, notebook_id, type), 
	FOREIGN KEY(notebook_id) REFERENCES notebook (id)
);
INSERT INTO "base_cell" VALUES('6868c14adcd74160bf2c54f36b1363ef','check-1-1','5c09b88ec52e410aa756d4395fcc6013','GradeCell');
INSERT INTO "base_cell" VALUES('a323821f1fce47d3b933964dcb2f7312','check-1-2','5c09b88ec52e410aa756d4395fcc6013','GradeCell');
INSERT INTO "base_cell" VALUES('3b45079b4ede4153aa4f41425c46dc11','check-1-3','5c09b88ec52e410aa756d4395fcc6013','GradeCell');
INSERT INTO "base_cell" VALUES('0c49b52aa8444d7e97ffe57feb7d379c','check-1-4','5c09b88ec52e410aa756d4395fcc6013','GradeCell');
INSERT INTO "base_cell" VALUES('4f2beb5594714503ac6f6d847856f544','check-1-5','5c09b88ec52e410aa756d4395fcc6013','GradeCell');
INSERT INTO "base_cell" VALUES('b53a196134614250b71e9b008d40dc18','written-1-5','5c09b88ec52e410aa756d4395fcc6013','GradeCell');
INSERT INTO "base_cell" VALUES('3b291d2ae0f24fe3aeac8f55160e3391','code-1-1','5c09b88ec52e410aa756d4395fcc6013','SolutionCell');
INSERT INTO "base_cell" VALUES('6a9fdadf29c04d5fad12c39da934dccd','code-1-2','5c09b88ec52e410aa756d4395fcc6013','SolutionCell');
INSERT INTO "base_cell" VALUES('d741bb7cf84244729cda8bbe408c6d89','code-1-3','5c09b88ec52e410aa756d4395fcc6013','SolutionCell');
INSERT INTO "base_cell" VALUES('44f5ec49b1384ed58a76879e8b6b60b9','code-1-4','5c09b88ec52e410aa756d4395fcc6013','SolutionCell');
INSERT INTO "base_cell" VALUES('cde0eaba77b54f9a8fcdd15e758ef481','code-1-5','5c09b88ec52e410aa756d4395fcc6013','SolutionCell');
INSERT INTO "base_cell" VALUES('cae9773b12e64bc89f0162c33f3c780a','written-1-5','5c09b88ec52e410aa756d4395fcc6013','SolutionCell');
CREATE TABLE comment (
	id VARCHAR(32) NOT NULL, 
	notebook_id VARCHAR(32), 
	cell_id VARCHAR(32), 
	auto_comment TEXT, 
	manual_comment TEXT, 
	PRIMARY KEY (id), 
	UNIQUE (cell_id, notebook_id), 
	FOREIGN KEY(notebook_id) REFERENCES submitted_notebook (id), 
	FOREIGN KEY(cell_id) REFERENCES base_cell (id)
);
CREATE TABLE course (
	id VARCHAR(128) NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (id)
);
INSERT INTO "course" VALUES('permcx');
INSERT INTO "course" VALUES('default_course');
CREATE TABLE grade (
	id VARCHAR(32) NOT NULL, 
	notebook_id VARCHAR(32), 
	cell_id VARCHAR(32), 
	auto_score FLOAT, 
	manual_score FLOAT, 
	extra_credit FLOAT, 
	needs_manual_grade BOOLEAN NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (cell_id, notebook_id), 
	FOREIGN KEY(notebook_id) REFERENCES submitted_notebook (id), 
	FOREIGN KEY(cell_id) REFERENCES base_cell (id)
);
CREATE TABLE grade_cells (
	id VARCHAR(32) NOT NULL, 
	max_score FLOAT NOT NULL, 
	cell_type VARCHAR(8) NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(id) REFERENCES base_cell (id)
);
INSERT INTO "grade_cells" VALUES('6868c14adcd74160bf2c54f36b1363ef',1.0,'code');
INSERT INTO "grade_cells" VALUES('a323821f1fce47d3b933964dcb2f7312',2.0,'code');
INSERT INTO "grade_cells" VALUES('3b45079b4ede4153aa4f41425c46dc11',2.0,'code');
INSERT INTO "grade_cells" VALUES('0c49b52aa8444d7e97ffe57feb7d379c',2.0,'code');
INSERT INTO "grade_cells" VALUES('4f2beb5594714503ac6f6d847856f544',3.0,'code');
INSERT INTO "grade_cells" VALUES('b53a196134614250b71e9b008d40dc18',3.0,'markdown');
CREATE TABLE notebook (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	assignment_id VARCHAR(32), 
	kernelspec VARCHAR(1024), 
	PRIMARY KEY (id), 
	UNIQUE (name, assignment_id), 
	FOREIGN KEY(assignment_id) REFERENCES assignment (id)
);
INSERT INTO "notebook" VALUES('5c09b88ec52e410aa756d4395fcc6013','1-introduction','f64cfa3e20184e90a43bac0bc237a762','{"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}');
CREATE TABLE solution_cells (
	id VARCHAR(32) NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(id) REFERENCES base_cell (id)
);
INSERT INTO "solution_cells" VALUES('3b291d2ae0f24fe3aeac8f55160e3391');
INSERT INTO "solution_cells" VALUES('6a9fdadf29c04d5fad12c39da934dccd');
INSERT INTO "solution_cells" VALUES('d741bb7cf84244729cda8bbe408c6d89');
INSERT INTO "solution_cells" VALUES('44f5ec49b1384ed58a76879e8b6b60b9');
INSERT INTO "solution_cells" VALUES('cde0eaba77b54f9a8fcdd15e758ef481');
INSERT INTO "solution_cells" VALUES('cae9773b12e64bc89f0162c33f3c780a');
CREATE TABLE source_cell (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	cell_type VARCHAR(8) NOT NULL, 
	locked BOOLEAN NOT NULL, 
	source TEXT, 
	checksum VARCHAR(128), 
	notebook_id VARCHAR(32), 
	PRIMARY KEY (id), 
	UNIQUE (name, notebook_id), 
	FOREIGN KEY(notebook_id) REFERENCES notebook (id)
);
INSERT INTO "source_cell" VALUES('dfef83a0372d4fffa5358def70a4caa4','code-1-1','code',0,'vocabulary = (..., ..., ...)
','8f35b9d4b791a1a030d846e0f70ce20d','5c09b88ec52e410aa756d4395fcc6013');
INSERT INTO "source_cell" VALUES('4fefb7b0dcf7420cba58ce77ff382029','check-1-1','code',1,'check("small-vocabulary", vocabulary, strict=True)','da5816e0fbe6261eb3b282e362cf1aed','5c09b88ec52e410aa756d4395fcc6013');
INSERT INTO "source_cell" VALUES('c2de4db18a3c4ea0b010ab4e87db2a85','code-1-2','code',0,'n_10 = ...
entropy = ...
','25c45ebaf619d36ab47238dce88b498d','5c09b88ec52e410aa756d4395fcc6013');
INSERT INTO "source_cell" VALUES('cc255debafa149229c52f0f2bfabb599','check-1-2','code',1,'check("never-three", (n_10, entropy), strict=True)','deda0f56e83a6f6f2f17522f6fd29e20','5c09b88ec52e410aa756d4395fcc6013');
INSERT INTO "source_cell" VALUES('9e0b9c0f577941bcaa9abe899ab6a78f','code-1-3','code',0,'def n_updown(x, L):
    return ...
','e2a41de223f06e15e5c2d65f77c39479','5c09b88ec52e410aa756d4395fcc6013');
INSERT INTO "source_cell" VALUES('fab03f489e164be5971fd3eede3894bc','check-1-3','code',1,'check("ups-and-downs", n_updown, strict=True)','3a0acf2d255982d2cddb6e66d5786a8e','5c09b88ec52e410aa756d4395fcc6013');
INSERT INTO "source_cell" VALUES('0a14381b1b9944ba97d8953e9317a325','code-1-4','code',0,'from_record = ...
from_endless = ...
','a40e9fa43d098831a3fb72fd5d177bc8','5c09b88ec52e410aa756d4395fcc6013');
INSERT INTO "source_cell" VALUES('218ef9f463eb4599953ec3c7ef91f783','check-1-4','code',1,'check("entropy-not-there", (from_record, from_endless), strict=True)','d405aa86c36e38e510d4fbf2ccd5c31b','5c09b88ec52e410aa756d4395fcc6013');
INSERT INTO "source_cell" VALUES('0710e5c20e6f4c48b11b275aa06b1146','code-1-5','code',0,'sunspot_lead = ...  # a whole number
spread = ...
','435c2bc86bb785c79f353a28f6cea0a4','5c09b88ec52e410aa756d4395fcc6013');
INSERT INTO "source_cell" VALUES('6f847165cfae448980bf191006fffc69','check-1-5','code',1,'check("slow-decline", (sunspot_lead, spread), strict=True)','d6ea008a9b558973b700688248594bac','5c09b88ec52e410aa756d4395fcc6013');
INSERT INTO "source_cell" VALUES('bbd03aa1752f4e41ae906cc6824a6987','written-1-5','markdown',0,'*Write your answer here.*','39499b3b4eff4130cdc792af7576d90b','5c09b88ec52e410aa756d4395fcc6013');
CREATE TABLE student (
	id VARCHAR(128) NOT NULL, 
	first_name VARCHAR(128), 
	last_name VARCHAR(128), 
	email VARCHAR(128), 
	lms_user_id VARCHAR(128), 
	PRIMARY KEY (id)
);
CREATE TABLE submitted_assignment (
	id VARCHAR(32) NOT NULL, 
	assignment_id VARCHAR(32), 
	student_id VARCHAR(128), 
	timestamp DATETIME, 
	extension DATETIME, 
	PRIMARY KEY (id), 
	UNIQUE (assignment_id, student_id), 
	FOREIGN KEY(assignment_id) REFERENCES assignment (id), 
	FOREIGN KEY(student_id) REFERENCES student (id)
);
CREATE TABLE submitted_notebook (
	id VARCHAR(32) NOT NULL, 
	assignment_id VARCHAR(32), 
	notebook_id VARCHAR(32), 
	flagged BOOLEAN, 
	late_submission_penalty FLOAT, 
	PRIMARY KEY (id), 
	UNIQUE (notebook_id, assignment_id), 
	FOREIGN KEY(assignment_id) REFERENCES submitted_assignment (id), 
	FOREIGN KEY(notebook_id) REFERENCES notebook (id)
);
CREATE TABLE task_cells (
	id VARCHAR(32) NOT NULL, 
	max_score FLOAT NOT NULL, 
	cell_type VARCHAR(8) NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(id) REFERENCES base_cell (id)
);
COMMIT;
